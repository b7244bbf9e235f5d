package dev.jpages.internal.report;

/** A fraction from 0 to 1, as the least and the most that it can be. */
public record Share(double min, double max) {
  /** Such as "97%" or "12-40%". Only none is 0%, and only all is 100%. */
  public String text() {
    String low = percent(min);
    String high = percent(max);
    return low.equals(high)
        ? low + "%"
        : (min < 0.01 ? "0" : low) + "-" + (max > 0.99 ? "100" : high) + "%";
  }

  private static String percent(double fraction) {
    long rounded = Math.round(fraction * 100);
    if (rounded == 0 && fraction > 0) {
      return "<1";
    }
    return Long.toString(rounded == 100 && fraction < 1 ? 99 : rounded);
  }
}
