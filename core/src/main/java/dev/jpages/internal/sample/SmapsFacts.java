package dev.jpages.internal.sample;

import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What smaps adds to an area, as far as it was read: the advice, and swapped shared memory.
 *
 * @param readUpTo the address below which smaps was read; 0 if it was not
 * @param shmem the shared memory that may be in swap
 * @param whyNoAdvice set where the heap's advice was wanted and not read
 */
record SmapsFacts(
    long readUpTo, List<MappingUsage> usages, RangeSet shmem, @Nullable String whyNoAdvice) {

  static SmapsFacts ofAll(List<MappingUsage> usages, RangeSet shmem) {
    return upTo(Long.MAX_VALUE, usages, shmem);
  }

  static SmapsFacts upTo(long address, List<MappingUsage> usages, RangeSet shmem) {
    return new SmapsFacts(address, usages, shmem, null);
  }

  static SmapsFacts none(RangeSet shmem, @Nullable String whyNoAdvice) {
    return new SmapsFacts(0, List.of(), shmem, whyNoAdvice);
  }

  boolean hasAny() {
    return readUpTo > 0;
  }

  void describe(AreaSampler sampler, AreaBuilder area) {
    BackingCounter whole = sampler.whole;
    boolean wasRead = hasAny() && !whole.ranges.touches(readUpTo, Long.MAX_VALUE);
    if (wasRead) {
      area.advice = advice(sampler.committed);
    } else if (whyNoAdvice != null && sampler.name().equals(Area.HEAP)) {
      area.unknown.put("advice", whyNoAdvice);
    }

    RangeSet shared = whole.ranges.intersect(shmem);
    if (shared.isEmpty() || whole.resident == whole.ranges.bytes()) {
      area.swappedBytes = whole.swapped;
      return;
    }
    Long sharedSwapped = wasRead ? swappedIn(shared) : null;
    if (sharedSwapped != null) {
      area.swappedBytes = whole.swapped + sharedSwapped;
    } else {
      area.unknown.put(
          "swappedBytes",
          wasRead
              ? "the kernel counts swapped shared memory per mapping, and this is a part of one"
              : "swapped shared memory shows only in smaps; use --evidence smaps");
    }
  }

  private Area.Advice advice(RangeSet committed) {
    long huge = committed.intersect(MappingUsage.rangesOf(usages, u -> u.has("hg"))).bytes();
    long refused = committed.intersect(MappingUsage.rangesOf(usages, u -> u.has("nh"))).bytes();
    return new Area.Advice(huge, refused, committed.bytes() - huge - refused);
  }

  /** Null if the ranges have only a part of a mapping that is partly in swap. */
  private @Nullable Long swappedIn(RangeSet ranges) {
    long swapped = 0;
    for (MappingUsage usage : usages) {
      long inside = ranges.overlap(usage.mapping().start(), usage.mapping().end());
      if (inside == usage.mapping().size()) {
        swapped += usage.swappedBytes();
      } else if (inside > 0 && usage.swappedBytes() > 0) {
        return null;
      }
    }
    return swapped;
  }
}
