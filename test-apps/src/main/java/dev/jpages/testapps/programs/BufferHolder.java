package dev.jpages.testapps.programs;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds buffers. With a count, that many direct ones of 100 bytes. Without: a touched direct buffer
 * of 16 MiB with slices, an untouched one of 8 MiB, a freed one, a file of 4 MiB mapped and read,
 * and one of 2 MiB mapped and left alone.
 */
public final class BufferHolder {
  private static final int MIB = 1 << 20;
  private static final int MADV_DONTNEED = 4;
  private static final List<ByteBuffer> KEPT = new ArrayList<>();

  private BufferHolder() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length > 0) {
      for (int i = Integer.parseInt(arguments[0]); i > 0; i--) {
        KEPT.add(ByteBuffer.allocateDirect(100));
      }
    } else {
      holdOneOfEachKind();
    }
    Idle.serve();
  }

  private static void holdOneOfEachKind() throws IOException, InterruptedException {
    ByteBuffer touched = ByteBuffer.allocateDirect(16 * MIB);
    KEPT.addAll(List.of(touched.slice(MIB, MIB), touched.duplicate(), touched.asReadOnlyBuffer()));
    System.out.println("touched 0x" + Long.toHexString(address(touched)));

    // allocateDirect writes zeros, so the pages are given back.
    ByteBuffer untouched = ByteBuffer.allocateDirect(8 * MIB);
    NativeLibrary.getProcess()
        .getFunction("madvise")
        .invokeInt(
            new Object[] {(address(untouched) + 4095) & -4096, 8L * MIB - 4096, MADV_DONTNEED});
    KEPT.add(untouched);

    KEPT.add(map(4 * MIB).load());
    KEPT.add(map(2 * MIB));

    ByteBuffer.allocateDirect(32 * MIB).put((byte) 1);
    while (ManagementFactory.getPlatformMXBeans(java.lang.management.BufferPoolMXBean.class)
        .stream()
        .anyMatch(pool -> pool.getMemoryUsed() > 32 * MIB)) {
      System.gc();
      Thread.sleep(10);
    }
  }

  private static long address(ByteBuffer buffer) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(buffer));
  }

  private static MappedByteBuffer map(int size) throws IOException {
    Path path = Files.createTempFile(Path.of(""), "mapped file ", "");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(new byte[size]);
      return file.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, size);
    } finally {
      Files.delete(path);
    }
  }
}
