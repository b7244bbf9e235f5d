package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.RangeSet;
import org.jspecify.annotations.Nullable;

/**
 * The result of a search.
 *
 * @param shortfall why there may be more than these ranges; null if they are all
 */
record Found(RangeSet ranges, @Nullable String shortfall) {
  Found plus(Found other) {
    return new Found(ranges.union(other.ranges), shortfall == null ? other.shortfall : shortfall);
  }
}
