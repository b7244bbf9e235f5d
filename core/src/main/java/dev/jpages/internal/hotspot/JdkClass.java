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
  ATOMIC_LONG("java/util/concurrent/atomic/AtomicLong"),
  THREAD("java/lang/Thread"),
  THREAD_FIELDS("java/lang/Thread$FieldHolder"),
  LOCALS("java/lang/ThreadLocal$ThreadLocalMap"),
  LOCAL("java/lang/ThreadLocal$ThreadLocalMap$Entry"),
  BUFFER_CACHE("sun/nio/ch/Util$BufferCache"),
  BUFFER("java/nio/Buffer"),
  /** Frees the native memory of a segment, from JDK 22. Before, the direct pool counted it. */
  SEGMENT_CLEANUP("jdk/internal/foreign/SegmentFactories$1"),
  UNSAFE("sun/misc/Unsafe"),
  OUT_OF_MEMORY("java/lang/OutOfMemoryError");

  final String binaryName;

  JdkClass(String binaryName) {
    this.binaryName = binaryName;
  }
}
