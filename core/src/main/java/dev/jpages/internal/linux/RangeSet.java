package dev.jpages.internal.linux;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** An immutable set of user-space addresses, as sorted half-open ranges that do not touch. */
public final class RangeSet {
  public static final RangeSet EMPTY = new RangeSet(new long[0], 0);

  private final long[] bounds;
  private final int count;

  private RangeSet(long[] bounds, int count) {
    this.bounds = bounds;
    this.count = count;
  }

  public static RangeSet of(long start, long end) {
    return new Builder().add(start, end).build();
  }

  /** The addresses of the user-space mappings that pass the test. */
  public static RangeSet of(List<Mapping> mappings, Predicate<Mapping> test) {
    Builder builder = new Builder();
    for (Mapping mapping : mappings) {
      if (mapping.inUserSpace() && test.test(mapping)) {
        builder.add(mapping.start(), mapping.end());
      }
    }
    return builder.build();
  }

  public int count() {
    return count;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public long start(int index) {
    return bounds[2 * index];
  }

  public long end(int index) {
    return bounds[2 * index + 1];
  }

  public long bytes() {
    return overlap(0, Long.MAX_VALUE);
  }

  /** The index of the first range that ends after the address, or {@link #count} if none does. */
  public int indexFrom(long address) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= address) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public boolean contains(long address) {
    int index = indexFrom(address);
    return index < count && start(index) <= address;
  }

  /** Whether any address between the two is in this set. */
  public boolean touches(long start, long end) {
    int index = indexFrom(start);
    return index < count && start(index) < end;
  }

  /** How many bytes between the two addresses are in this set. */
  public long overlap(long start, long end) {
    long bytes = 0;
    for (int i = indexFrom(start); i < count && start(i) < end; i++) {
      bytes += Math.min(end, end(i)) - Math.max(start, start(i));
    }
    return bytes;
  }

  public RangeSet intersect(RangeSet other) {
    if (other.count < count) {
      return other.intersect(this);
    }
    Builder result = new Builder();
    for (int i = 0; i < count; i++) {
      for (int j = other.indexFrom(start(i)); j < other.count && other.start(j) < end(i); j++) {
        result.add(Math.max(start(i), other.start(j)), Math.min(end(i), other.end(j)));
      }
    }
    return result.build();
  }

  public RangeSet minus(RangeSet other) {
    if (other.isEmpty()) {
      return this;
    }
    Builder result = new Builder();
    int first = 0;
    for (int i = 0; i < count; i++) {
      long from = start(i);
      while (first < other.count && other.end(first) <= from) {
        first++;
      }
      for (int j = first; j < other.count && other.start(j) < end(i); j++) {
        result.add(from, other.start(j));
        from = other.end(j);
      }
      result.add(from, end(i));
    }
    return result.build();
  }

  public RangeSet union(RangeSet other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    Builder result = new Builder();
    for (int i = 0, j = 0; i < count || j < other.count; ) {
      if (j == other.count || (i < count && start(i) < other.start(j))) {
        result.add(start(i), end(i++));
      } else {
        result.add(other.start(j), other.end(j++));
      }
    }
    return result.build();
  }

  /** Every whole unit, a power of two, that the set touches. */
  public RangeSet widenedTo(long unit) {
    Builder result = new Builder();
    for (int i = 0; i < count; i++) {
      result.add(start(i) & -unit, (end(i) + unit - 1) & -unit);
    }
    return result.build();
  }

  public RangeSet shifted(long distance) {
    Builder result = new Builder();
    for (int i = 0; i < count; i++) {
      result.add(start(i) + distance, end(i) + distance);
    }
    return result.build();
  }

  /** Collects ranges in any order; they may overlap. Use it once. */
  public static final class Builder {
    private long[] bounds = new long[8];
    private int count;
    private boolean sorted = true;

    /** Adds a range. One that is empty, reversed or not in user space adds nothing. */
    public Builder add(long start, long end) {
      if (start < 0 || end <= start) {
        return this;
      }
      if (count > 0) {
        int last = 2 * count - 1;
        if (start <= bounds[last] && start >= bounds[last - 1]) {
          bounds[last] = Math.max(bounds[last], end);
          return this;
        }
        sorted &= start > bounds[last];
      }
      if (2 * count == bounds.length) {
        bounds = Arrays.copyOf(bounds, bounds.length * 2);
      }
      bounds[2 * count] = start;
      bounds[2 * count + 1] = end;
      count++;
      return this;
    }

    public Builder addAll(RangeSet ranges) {
      for (int i = 0; i < ranges.count(); i++) {
        add(ranges.start(i), ranges.end(i));
      }
      return this;
    }

    public RangeSet build() {
      if (sorted) {
        return new RangeSet(bounds, count);
      }
      // The union does not depend on which start belongs to which end, so each sorts on its own.
      long[] starts = new long[count];
      long[] ends = new long[count];
      for (int i = 0; i < count; i++) {
        starts[i] = bounds[2 * i];
        ends[i] = bounds[2 * i + 1];
      }
      Arrays.sort(starts);
      Arrays.sort(ends);
      count = 0;
      sorted = true;
      for (int i = 0; i < starts.length; i++) {
        add(starts[i], ends[i]);
      }
      return new RangeSet(bounds, count);
    }
  }
}
