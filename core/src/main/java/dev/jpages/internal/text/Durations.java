package dev.jpages.internal.text;

/** Durations as people type them. */
public final class Durations {
  private static final long MAX_MILLIS = 366L * 24 * 3_600_000;

  private Durations() {}

  /**
   * Parses such as "500ms", "30s", "1.5 m" or "2h"; a bare number is seconds.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static long millis(String text) {
    Quantity quantity = Quantity.parse(text);
    long unit =
        quantity == null
            ? 0
            : switch (quantity.unit()) {
              case "ms" -> 1;
              case "", "s", "sec" -> 1000;
              case "m", "min" -> 60_000;
              case "h" -> 3_600_000;
              case "d" -> 86_400_000;
              default -> 0;
            };
    if (quantity == null || unit == 0) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a duration; write it like 500ms, 30s or 5m");
    }
    long millis = Math.round(quantity.number() * unit);
    if (millis < 1 || millis > MAX_MILLIS) {
      throw new IllegalArgumentException(
          "'" + text + "' is out of range; give a duration from 1ms to 366d");
    }
    return millis;
  }

  /** Such as "250ms" or "30s". */
  public static String text(long millis) {
    return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
  }
}
