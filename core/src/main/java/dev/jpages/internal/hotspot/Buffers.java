package dev.jpages.internal.hotspot;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.util.ArrayList;
import java.util.List;

/** Gathers one pool's buffers into a claim, and checks them against the pool's own totals. */
public final class Buffers {
  public static final int LISTED = 20;

  private final String name;
  private final int limit;
  private final RangeSet.Builder ranges = new RangeSet.Builder();
  private final List<RangeSet> largest = new ArrayList<>();
  private long smallestListed;
  private long count;
  private long bytes;

  /** Buffers past the limit stay unplaced. */
  public Buffers(String name, int limit) {
    this.name = name;
    this.limit = limit;
  }

  public void add(long address, long size) {
    if (count == limit
        || address <= 0
        || size <= 0
        || size > Integer.MAX_VALUE * 2L
        || address >= 1L << 57) {
      return;
    }
    count++;
    bytes += size;
    ranges.add(address, address + size);
    if (size > smallestListed) {
      list(RangeSet.of(address, address + size));
    }
  }

  private void list(RangeSet buffer) {
    int at = largest.size();
    while (at > 0 && largest.get(at - 1).bytes() < buffer.bytes()) {
      at--;
    }
    largest.add(at, buffer);
    if (largest.size() > LISTED) {
      largest.remove(LISTED);
      smallestListed = largest.get(LISTED - 1).bytes();
    }
  }

  /** The claim on other buffers of the same area, with these added. */
  Claim addTo(Claim others) {
    for (RangeSet buffer : others.largest()) {
      list(buffer);
    }
    return others.toBuilder()
        .ranges(others.ranges().union(ranges.build()))
        .count(requireNonNull(others.count()) + count)
        .reservedBytes(requireNonNull(others.reservedBytes()) + bytes)
        .largest(largest)
        .build();
  }

  long count() {
    return count;
  }

  long bytes() {
    return bytes;
  }

  /** The claim, given the pool's totals. */
  public Claim claim(long poolCount, long poolBytes) {
    Area.Unplaced unplaced =
        new Area.Unplaced(Math.max(0, poolCount - count), Math.max(0, poolBytes - bytes));
    return Claim.builder(name, ranges.build())
        .count(count)
        .reservedBytes(bytes)
        .unplaced(unplaced)
        .largest(largest)
        .build();
  }
}
