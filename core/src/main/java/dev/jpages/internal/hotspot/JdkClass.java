package dev.jpages.internal.hotspot;

/** The JDK's classes that tell of buffers. */
enum JdkClass {
  CLEANER("jdk/internal/ref/Cleaner"),
  BUFFER_CLEANER("java/nio/BufferCleaner"),
  PHANTOM_CLEANER("java/nio/BufferCleaner$PhantomCleaner"),
  CLEANER_LIST("java/nio/BufferCleaner$CleanerList"),
  CLEANER_NODE("java/nio/BufferCleaner$CleanerList$Node"),
  DEALLOCATOR("java/nio/DirectByteBuffer$Deallocator"),
  UNMAPPER("sun/nio/ch/FileChannelImpl$Unmapper"),
  DEFAULT_UNMAPPER("sun/nio/ch/FileChannelImpl$DefaultUnmapper"),
  SYNC_UNMAPPER("sun/nio/ch/FileChannelImpl$SyncUnmapper"),
  BITS("java/nio/Bits"),
  ATOMIC_LONG("java/util/concurrent/atomic/AtomicLong");

  final String binaryName;

  JdkClass(String binaryName) {
    this.binaryName = binaryName;
  }
}
