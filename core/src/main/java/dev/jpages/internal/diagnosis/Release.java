package dev.jpages.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The leading numbers of a version, such as a kernel's "6.1.0-18" or a JDK's "17.0.15". */
record Release(List<Integer> numbers) {
  private static final int MAX_DIGITS = 6;

  static Release of(@Nullable String version) {
    String text = version == null ? "" : version;
    List<Integer> numbers = new ArrayList<>();
    int start = 0;
    while (true) {
      int end = start;
      while (end < Math.min(text.length(), start + MAX_DIGITS)
          && Character.isDigit(text.charAt(end))) {
        end++;
      }
      if (end > start) {
        numbers.add(Integer.parseInt(text, start, end, 10));
      }
      if (end == start || !text.startsWith(".", end)) {
        return new Release(numbers);
      }
      start = end + 1;
    }
  }

  /** False if the version is unknown. */
  boolean isBefore(int... other) {
    for (int i = 0; i < other.length && !numbers.isEmpty(); i++) {
      int own = i < numbers.size() ? numbers.get(i) : 0;
      if (own != other[i]) {
        return own < other[i];
      }
    }
    return false;
  }
}
