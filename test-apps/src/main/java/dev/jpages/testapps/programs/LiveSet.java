package dev.jpages.testapps.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLibrary;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps 64 MiB alive among garbage. To "mark" it fills that with a new number, so that a test can
 * find the live objects in memory, and to "collections" it tells their count. It collapses each
 * huge-page slot whose address it is sent.
 */
public final class LiveSet {
  public static final long LIVE_BYTES = 64 << 20;

  private static final int MADV_COLLAPSE = 25;
  private static final List<long[]> LIVE = new ArrayList<>();
  private static long mark = 0x6c6976652d736574L;

  private LiveSet() {}

  private static long markAnew() {
    mark++;
    for (long[] block : LIVE) {
      Arrays.fill(block, mark);
    }
    return mark;
  }

  /** With ZGC and Shenandoah each pause counts, and so does the start of any moving. */
  private static long collections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(java.lang.management.GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }

  public static void main(String[] arguments) throws IOException {
    NativeLibrary libc = NativeLibrary.getProcess();
    List<long[]> garbage = new ArrayList<>();
    for (int i = 0; i < 3584; i++) {
      LIVE.add(new long[2046]);
    }
    LIVE.add(new long[(8 << 17) - 4]);
    for (int i = 0; i < 4096; i++) {
      garbage.add(new long[2046]);
    }
    System.out.println("dropping " + garbage.size());
    garbage.clear();
    System.gc();
    System.gc();
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      long answer =
          switch (line) {
            case "mark" -> markAnew();
            case "collections" -> collections();
            default ->
                libc.getFunction("madvise")
                    .invokeInt(new Object[] {Long.parseLong(line), 2L << 20, MADV_COLLAPSE});
          };
      System.out.println("pong " + answer);
    }
  }
}
