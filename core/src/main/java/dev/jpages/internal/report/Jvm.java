package dev.jpages.internal.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The target. Of its command line only the main class or jar is kept: the rest may hold secrets.
 *
 * @param vm "HotSpot", "OpenJ9" or "native image"
 * @param gc "Serial", "Parallel", "G1", "Shenandoah", "ZGC", "Epsilon" or "CMS"
 * @param flags the memory flags that this JVM has; each value is a Boolean or a Long
 * @param givenFlags those of the flags that its options name; it chose the others by itself
 */
public record Jvm(
    long pid,
    @Nullable String main,
    @Nullable String vm,
    @Nullable String version,
    @Nullable String gc,
    Map<String, Object> flags,
    @Nullable List<String> givenFlags,
    Map<String, String> unknown) {

  /** Ends the name of a flag that the command line turned on and HotSpot turned off. */
  public static final String REQUESTED = ".requested";

  public Jvm {
    // A JSON reader gives a small number as an Integer.
    Map<String, Object> widened = new LinkedHashMap<>();
    for (Map.Entry<String, Object> flag : flags.entrySet()) {
      widened.put(
          flag.getKey(),
          flag.getValue() instanceof Integer small
              ? Long.valueOf(small.longValue())
              : flag.getValue());
    }
    flags = Collections.unmodifiableMap(widened);
  }

  /** A JVM whose options are not known. */
  public Jvm(
      long pid,
      @Nullable String main,
      @Nullable String vm,
      @Nullable String version,
      @Nullable String gc,
      Map<String, Object> flags,
      Map<String, String> unknown) {
    this(pid, main, vm, version, gc, flags, null, unknown);
  }

  /** Whether the flag is known to be on. */
  public boolean isOn(String flag) {
    return flags.get(flag) instanceof Boolean on && on;
  }

  /** Whether the flag is on, or was until HotSpot found that the host refuses it. */
  public boolean asksFor(String flag) {
    return isOn(flag) || isOn(flag + REQUESTED);
  }

  public @Nullable Long number(String flag) {
    return flags.get(flag) instanceof Long value ? value : null;
  }

  /** The feature release, such as 8 or 25; 0 if unknown. */
  public int feature() {
    String digits = version == null ? "" : version.substring(version.startsWith("1.") ? 2 : 0);
    int end = 0;
    while (end < Math.min(4, digits.length()) && Character.isDigit(digits.charAt(end))) {
      end++;
    }
    return end == 0 ? 0 : Integer.parseInt(digits, 0, end, 10);
  }

  public Jvm withPid(long newPid) {
    return new Jvm(newPid, main, vm, version, gc, flags, givenFlags, unknown);
  }
}
