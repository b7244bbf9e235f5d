package dev.jpages.internal.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A plain decimal number and the unit after it, in lower case. */
public record Quantity(double number, String unit) {
  /** Null if the text does not start with a number. Signs and exponents are not numbers here. */
  public static @Nullable Quantity parse(String text) {
    // Word processors and some locales put a no-break space before the unit.
    String plain = text.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    int end = 0;
    int digits = 0;
    for (; end < plain.length(); end++) {
      char c = plain.charAt(end);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != '.' || end > digits) {
        break;
      }
    }
    return digits == 0
        ? null
        : new Quantity(
            Double.parseDouble(plain.substring(0, end)),
            plain.substring(end).strip().toLowerCase(Locale.ROOT));
  }
}
