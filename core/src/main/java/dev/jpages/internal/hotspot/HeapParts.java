package dev.jpages.internal.hotspot;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.sample.Claim;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Collects the ranges that hold objects. The collector's tables move while they are read, so each
 * range is checked.
 */
final class HeapParts {
  static final int MAX_REGIONS = 1 << 22;

  private final RangeSet heap;
  private final Map<String, RangeSet.Builder> parts = new LinkedHashMap<>();

  private long usedBytes;

  HeapParts(RangeSet heap, String... names) {
    this.heap = heap;
    for (String name : names) {
      parts.put(name, new RangeSet.Builder());
    }
  }

  void add(String part, long bottom, long top, long end) throws Disturbed {
    if (bottom > top || top > end || heap.overlap(bottom, end) != end - bottom) {
      throw moved();
    }
    requireNonNull(parts.get(part)).add(bottom, top);
    usedBytes += top - bottom;
  }

  /** For what the collector counts as used beyond the ranges, or as free within them. */
  void addUsed(long bytes) {
    usedBytes += bytes;
  }

  static Disturbed moved() {
    return new Disturbed(
        "the collector's tables changed while they were read, or are not as expected");
  }

  Claim addTo(Claim claim) {
    Map<String, RangeSet> built = new LinkedHashMap<>();
    for (Map.Entry<String, RangeSet.Builder> part : parts.entrySet()) {
      built.put(part.getKey(), part.getValue().build());
    }
    return claim.toBuilder().usedBytes(usedBytes).parts(built).build();
  }
}
