package dev.jpages.testapps.targets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Holds as many MiB of live data as its argument says, and does nothing but answer. It runs on JDK
 * 8 too.
 */
public final class Idle {
  private static final List<byte[]> LIVE = new ArrayList<>();

  private Idle() {}

  public static void main(String[] arguments) throws IOException {
    hold(arguments.length == 0 ? 0 : Integer.parseInt(arguments[0]));
    serve();
  }

  /** Keeps this much more alive, in arrays of 64 KiB whose every page is touched. */
  public static void hold(int mebibytes) {
    for (int i = 0; i < mebibytes * 16; i++) {
      byte[] block = new byte[(64 << 10) - 64];
      Arrays.fill(block, (byte) 1);
      LIVE.add(block);
    }
  }

  /**
   * Prints "ready", then answers each line until its input ends: "gc", "intact", "exit CODE", or
   * anything else with "pong".
   */
  public static void serve() throws IOException {
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      if (line.startsWith("exit ")) {
        System.exit(Integer.parseInt(line.substring(5)));
      }
      System.out.println(
          line.equals("gc")
              ? "pong " + usedAfterGc()
              : line.equals("intact") ? "pong " + isIntact() : "pong");
    }
  }

  private static long usedAfterGc() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static boolean isIntact() {
    for (byte[] block : LIVE) {
      for (byte value : block) {
        if (value != 1) {
          return false;
        }
      }
    }
    return true;
  }
}
