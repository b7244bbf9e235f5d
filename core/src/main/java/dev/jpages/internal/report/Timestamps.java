package dev.jpages.internal.report;

import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Times as a report writes them. */
public final class Timestamps {
  private Timestamps() {}

  /** UTC with exactly three decimals, so that the text sorts as the time does. */
  public static String iso(long epochMillis) {
    // Not DateTimeFormatter: it loads some forty classes, in the target too.
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(Math.floorDiv(epochMillis, 1000), 0, ZoneOffset.UTC);
    return time.toLocalDate()
        + "T"
        + digits(time.getHour(), 100)
        + ":"
        + digits(time.getMinute(), 100)
        + ":"
        + digits(time.getSecond(), 100)
        + "."
        + digits(Math.floorMod(epochMillis, 1000), 1000)
        + "Z";
  }

  private static String digits(int value, int limit) {
    return Integer.toString(limit + value).substring(1);
  }
}
