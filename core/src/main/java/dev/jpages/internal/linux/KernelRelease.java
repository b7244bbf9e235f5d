package dev.jpages.internal.linux;

import dev.jpages.internal.text.NumberList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first two numbers of a kernel's release, such as 6 and 1 of "6.1.0-59-amd64". */
record KernelRelease(int major, int minor) {
  private static final KernelRelease UNKNOWN = new KernelRelease(Integer.MAX_VALUE, 0);

  static KernelRelease parse(@Nullable String text) {
    List<String> numbers = NumberList.split(text == null ? "" : text.replace('-', '.'), '.');
    try {
      return numbers.size() < 2
          ? UNKNOWN
          : new KernelRelease(Integer.parseInt(numbers.get(0)), Integer.parseInt(numbers.get(1)));
    } catch (NumberFormatException e) {
      return UNKNOWN;
    }
  }

  boolean isBefore(int otherMajor, int otherMinor) {
    return major < otherMajor || (major == otherMajor && minor < otherMinor);
  }
}
