package dev.jpages.internal.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel's lists of CPUs and nodes, such as "0-3,8". */
public final class NumberList {
  private static final int LIMIT = 1 << 16;

  private NumberList() {}

  /** The numbers in the order given; null if the text is no such list. */
  public static @Nullable List<Long> parse(@Nullable String text) {
    if (text == null) {
      return null;
    }
    List<Long> numbers = new ArrayList<>();
    try {
      for (String range : text.isEmpty() ? List.<String>of() : split(text, ',')) {
        int dash = range.indexOf('-');
        long last = Long.parseLong(range.substring(dash + 1));
        long first = dash < 0 ? last : Long.parseLong(range.substring(0, dash));
        if (last < first || last > LIMIT || numbers.size() > LIMIT) {
          return null;
        }
        for (long number = first; number <= last; number++) {
          numbers.add(number);
        }
      }
    } catch (NumberFormatException e) {
      return null;
    }
    return numbers;
  }

  /** Splits without the regex classes that {@code String.split} may load; keeps empty parts. */
  public static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = text.indexOf(separator, start)) >= 0; start = end + 1) {
      parts.add(text.substring(start, end));
    }
    parts.add(text.substring(start));
    return parts;
  }
}
