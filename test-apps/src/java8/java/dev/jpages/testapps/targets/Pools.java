package dev.jpages.testapps.targets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Holds as many small direct buffers as its argument says, three mapped ones and 32 MiB of heap,
 * and tells what its own MXBeans count. It runs on JDK 8 too.
 */
public final class Pools {
  /** The size of the direct buffers that come and go under "churn". */
  public static final int PASSING_BYTES = 4099;

  private static final int MAPPED_BYTES = 1 << 20;
  private static final List<ByteBuffer> KEPT = new ArrayList<>();
  private static final Object[] GARBAGE = new Object[1024];

  private Pools() {}

  public static void main(String[] arguments) throws IOException {
    // From JDK 24 the MXBean leaves out NIO's temporary buffers, so none may be kept.
    System.setProperty("jdk.nio.maxCachedBufferSize", "0");
    for (int i = Integer.parseInt(arguments[0]); i > 0; i--) {
      KEPT.add(ByteBuffer.allocateDirect(100 + i % 7));
    }
    mapThreeTimes();
    Idle.hold(32);
    // The first answer loads what every later one needs.
    figures();
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      if (line.equals("gc")) {
        System.gc();
      }
      System.out.println("pong " + figures());
      if (line.equals("churn")) {
        Thread churn = new Thread(Pools::churn);
        churn.setDaemon(true);
        churn.start();
      }
    }
  }

  private static void mapThreeTimes() throws IOException {
    File path = File.createTempFile("pools", "", new File("."));
    try (RandomAccessFile file = new RandomAccessFile(path, "rw")) {
      file.setLength(3L * MAPPED_BYTES);
      for (long i = 0; i < 3; i++) {
        KEPT.add(
            file.getChannel().map(FileChannel.MapMode.READ_ONLY, i * MAPPED_BYTES, MAPPED_BYTES));
      }
    } finally {
      path.delete();
    }
  }

  /**
   * Keeps the collector moving objects and freeing buffers, with a full collection now and then.
   */
  private static void churn() {
    Random random = new Random(1);
    for (long round = 1; ; round++) {
      GARBAGE[random.nextInt(GARBAGE.length)] = new byte[random.nextInt(16 << 10)];
      if (round % 100 == 0) {
        GARBAGE[random.nextInt(GARBAGE.length)] = ByteBuffer.allocateDirect(PASSING_BYTES);
      }
      if (round % 50_000 == 0) {
        System.gc();
      }
    }
  }

  /** As JSON. */
  private static String figures() {
    long directCount = 0;
    long directBytes = 0;
    long mappedCount = 0;
    long mappedBytes = 0;
    for (BufferPoolMXBean pool : ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class)) {
      if (pool.getName().equals("direct")) {
        directCount = pool.getCount();
        directBytes = pool.getMemoryUsed();
      } else if (pool.getName().equals("mapped")) {
        mappedCount = pool.getCount();
        mappedBytes = pool.getMemoryUsed();
      }
    }
    long heapUsed = 0;
    long metaspaceCommitted = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP) {
        heapUsed += pool.getUsage().getUsed();
      } else if (pool.getName().equals("Metaspace")) {
        metaspaceCommitted = pool.getUsage().getCommitted();
      }
    }
    return String.format(
        "{\"directCount\":%d,\"directBytes\":%d,\"mappedCount\":%d,\"mappedBytes\":%d,"
            + "\"heapUsed\":%d,\"metaspaceCommitted\":%d}",
        directCount, directBytes, mappedCount, mappedBytes, heapUsed, metaspaceCommitted);
  }
}
