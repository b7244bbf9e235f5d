package dev.jpages.testapps.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLibrary;
import dev.jpages.testapps.targets.Idle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The benchmark's target: the kind of load that its first argument names, in the amount of its
 * second.
 */
public final class Load {
  private static final int PAGE = 4096;

  private Load() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    switch (arguments[0]) {
      case "threads" -> startThreads(Integer.parseInt(arguments[1]));
      case "mappings" -> map(Integer.parseInt(arguments[1]));
      case "waiter" -> measureWaits(NativeLibrary.getInstance(arguments[1]));
      case "reads" -> measureReads(Integer.parseInt(arguments[1]));
      default -> throw new IllegalArgumentException(arguments[0]);
    }
    Idle.serve();
  }

  private static void startThreads(int count) {
    for (int i = 0; i < count; i++) {
      Thread thread =
          new Thread(
              () -> {
                while (true) {
                  LockSupport.park();
                }
              });
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** One touched page each, and every other one read-only so that they do not merge. */
  private static void map(int count) {
    NativeLibrary libc = NativeLibrary.getProcess();
    com.sun.jna.Pointer start =
        libc.getFunction("mmap")
            .invokePointer(new Object[] {0L, (long) count * PAGE, 3, 0x22, -1, 0L});
    start.setMemory(0, (long) count * PAGE, (byte) 1);
    for (long i = 0; i < count; i += 2) {
      libc.getFunction("mprotect").invokeInt(new Object[] {start.share(i * PAGE), (long) PAGE, 1});
    }
  }

  /**
   * On "start" runs the loop of waiter.c; on any other line stops it and answers with its longest
   * wait in nanoseconds.
   */
  private static void measureWaits(NativeLibrary waiter) throws IOException {
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      System.out.println(
          "pong "
              + waiter
                  .getFunction(line.equals("start") ? "waiter_start" : "waiter_stop")
                  .invokeLong(new Object[0]));
    }
  }

  /**
   * On each line, reads 2 GiB at random on every core for this many milliseconds, and answers with
   * the count.
   */
  private static void measureReads(int millis) throws IOException, InterruptedException {
    long[] memory = new long[1 << 28];
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (in.readLine() != null) {
      long end = System.nanoTime() + millis * 1_000_000L;
      AtomicLong reads = new AtomicLong();
      List<Thread> readers =
          Stream.generate(() -> new Thread(() -> reads.addAndGet(read(memory, end))))
              .limit(Runtime.getRuntime().availableProcessors())
              .toList();
      readers.forEach(Thread::start);
      for (Thread reader : readers) {
        reader.join();
      }
      System.out.println("pong " + reads);
    }
  }

  private static long read(long[] memory, long endNanos) {
    long position = ThreadLocalRandom.current().nextLong();
    long reads = 0;
    for (; System.nanoTime() < endNanos; reads += 4096) {
      // Each address depends on the last value, so the reads cannot overlap.
      for (int i = 0; i < 4096; i++) {
        position = position * 6364136223846793005L + 1 + memory[(int) (position >>> 36)];
      }
    }
    return reads + (position & 1);
  }
}
