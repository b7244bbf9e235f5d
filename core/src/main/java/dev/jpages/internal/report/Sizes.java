package dev.jpages.internal.report;

import java.util.List;

/** Byte counts as people read them. */
public final class Sizes {
  private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

  private Sizes() {}

  /** The last step of the path to a page size's settings in sysfs, such as "/hugepages-2048kB". */
  public static String directory(long pageSize) {
    return "/hugepages-" + pageSize / 1024 + "kB";
  }

  /** Such as "0 B", "7.9 GiB" or "498 MiB". */
  public static String text(long bytes) {
    double value = Math.abs((double) bytes);
    int unit = 0;
    for (; value >= 1023.5; unit++) {
      value /= 1024;
    }
    long tenths = Math.round(value * 10);
    String number =
        unit == 0 || tenths >= 100
            ? Long.toString(Math.round(value))
            : tenths / 10 + "." + tenths % 10;
    return (bytes < 0 ? "-" : "") + number + " " + UNITS.get(unit);
  }
}
