package dev.jpages.testapps.launched;

/**
 * Fills as many MiB as its first argument says, and then reads as many thousand scattered places as
 * its second. Each place depends on the last, so it waits for every miss of the TLB.
 */
public final class PageWalk {
  private static final int LONGS_PER_MIB = 1 << 17;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private PageWalk() {}

  public static void main(String[] arguments) {
    long start = System.nanoTime();
    long[] table = new long[Integer.parseInt(arguments[0]) * LONGS_PER_MIB];
    for (int i = 0; i < table.length; i++) {
      table[i] = i;
    }
    long sum = 0;
    for (long step = 1000 * Long.parseLong(arguments[1]); step > 0; step--) {
      sum += table[(int) ((((sum + step) * GOLDEN_RATIO) >>> 33) % table.length)];
    }
    System.out.println("walked in " + (System.nanoTime() - start) / 1000 + " us, sum " + sum);
  }
}
