package dev.jpages.internal.cli.shared.options;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.text.Durations;
import dev.jpages.internal.text.Quantity;
import java.math.BigDecimal;
import picocli.CommandLine;

/**
 * Sizes, percentages and durations as people type them. The nested classes are picocli's
 * converters.
 */
public final class Amounts {
  private static final long MAX_BYTES = 1L << 62;

  private Amounts() {}

  /** Such as "512m", "512 MiB" or "1.5G". As in JVM flags, every unit is a power of 1024. */
  public static long bytes(String text) {
    Quantity size = Quantity.parse(text);
    if (size == null || !size.unit().matches("([kmgt]i?)?b?")) {
      throw new BadInput("'" + text + "' is not a size; write it like 4096, 512m or 2GiB");
    }
    int power = size.unit().isEmpty() ? 0 : "bkmgt".indexOf(size.unit().charAt(0));
    double bytes = size.number() * Math.pow(1024, power);
    if (bytes >= MAX_BYTES) {
      throw new BadInput("'" + text + "' is more than any memory; give a smaller size");
    }
    return (long) bytes;
  }

  /** Whether a size is a bare number, which means bytes. */
  public static boolean lacksUnit(String text) {
    Quantity size = Quantity.parse(text);
    return size != null && size.unit().isEmpty();
  }

  /** Such as "90", "90%" or "90.5 %", as a number from 0 to 100. */
  public static double percent(String text) {
    Quantity share = Quantity.parse(text);
    if (share == null || !(share.unit().isEmpty() || share.unit().equals("%"))) {
      throw new BadInput("'" + text + "' is not a percentage; write it like 90 or 90.5%");
    }
    if (share.number() > 100) {
      throw new BadInput("'" + text + "' is more than all; give a percentage from 0 to 100");
    }
    if (share.unit().isEmpty() && share.number() > 0 && share.number() <= 1) {
      BigDecimal number = BigDecimal.valueOf(share.number()).stripTrailingZeros();
      throw new BadInput(
          "'"
              + text
              + "' is ambiguous; write "
              + number.movePointRight(2).toPlainString()
              + "% if it is a fraction, or "
              + number.toPlainString()
              + "% if it is a percentage");
    }
    return share.number();
  }

  public static long millis(String text) {
    try {
      return Durations.millis(text);
    } catch (IllegalArgumentException e) {
      throw new BadInput(String.valueOf(e.getMessage()));
    }
  }

  /** A size, in bytes. */
  public static final class Bytes implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return bytes(text);
    }
  }

  /** A duration, in milliseconds. */
  public static final class Millis implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return millis(text);
    }
  }
}
