package dev.jpages.internal.hotspot;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects the ranges that hold objects. The collector's tables move while they are read, so each
 * range is checked.
 */
final class HeapParts {
  static final int MAX_REGIONS = 1 << 22;

  private final RangeSet heap;
  private final Map<String, RangeSet.Builder> parts = new LinkedHashMap<>();

  /** The committed size as the MXBean counts it, where that is not what is mapped. */
  @Nullable Long committedBytes;

  /** What the collector counts as used on top of the ranges. */
  long slackBytes;

  HeapParts(RangeSet heap, String... names) {
    this.heap = heap;
    for (String name : names) {
      parts.put(name, new RangeSet.Builder());
    }
  }

  void add(String part, long bottom, long top, long end) throws CannotMeasure {
    if (bottom > top || top > end || heap.overlap(bottom, end) != end - bottom) {
      throw moved();
    }
    requireNonNull(parts.get(part)).add(bottom, top);
  }

  static CannotMeasure moved() {
    return new CannotMeasure(
        "the collector's tables changed while they were read, or are not as expected");
  }

  Map<String, RangeSet> build() {
    Map<String, RangeSet> built = new LinkedHashMap<>();
    for (Map.Entry<String, RangeSet.Builder> part : parts.entrySet()) {
      built.put(part.getKey(), part.getValue().build());
    }
    return built;
  }
}
