package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Some addresses of a process, to be looked at page by page. A page that two of them show counts
 * twice.
 */
public final class Selection {
  private static final String NAME = "range";

  private final AddressSpace space;
  private final RangeSet ranges;
  private final RangeSet pageNumbers;

  private Selection(AddressSpace space, RangeSet ranges, RangeSet pageNumbers) {
    this.space = space;
    this.ranges = ranges;
    this.pageNumbers = pageNumbers;
  }

  public static Selection of(AddressSpace space, RangeSet ranges) {
    return new Selection(space, ranges, pageNumbers(ranges, space.pageSize));
  }

  /** The addresses are unsigned and need no alignment. What lies above user space is absent. */
  public static Selection between(AddressSpace space, long start, long end) {
    long size = space.pageSize;
    long top = 1L << 62;
    return new Selection(
        space,
        RangeSet.of(start, Long.compareUnsigned(end, top) < 0 ? end : top),
        start == end
            ? RangeSet.EMPTY
            : RangeSet.of(
                Long.divideUnsigned(start, size), Long.divideUnsigned(end - 1, size) + 1));
  }

  private static RangeSet pageNumbers(RangeSet ranges, long pageSize) {
    RangeSet.Builder numbers = new RangeSet.Builder();
    for (int i = 0; i < ranges.count(); i++) {
      numbers.add(ranges.start(i) / pageSize, (ranges.end(i) - 1) / pageSize + 1);
    }
    return numbers.build();
  }

  public long pages() {
    return pageNumbers.bytes();
  }

  public PageCursor cursor() throws IOException {
    RangeSet populated = space.populated(ranges);
    space.requireAlive();
    return new PageCursor(space, pageNumbers, pageNumbers(populated, space.pageSize));
  }

  /**
   * Counts the flags with these {@link FlagWord#names}. Frames are looked up only if one needs it.
   */
  public Map<String, Area.FlagCount> count(List<String> names) throws IOException {
    FrameFile kpageflags =
        !FlagWord.PAGEMAP_NAMES.containsAll(names) && space.obstacle(Evidence.KPAGEFLAGS) == null
            ? space.kpageflags()
            : null;
    FlagCounts counts = new FlagCounts(pages());
    long[] entries = new long[Pagemap.BATCH];
    long[] frames = new long[Pagemap.BATCH];
    long[] flags = new long[Pagemap.BATCH];
    Arrays.fill(flags, FrameFile.UNAVAILABLE);
    boolean maySwap = space.maySwap();
    RangeSet populated = pageNumbers(space.populated(ranges), space.pageSize);
    for (int range = 0; range < populated.count(); range++) {
      for (long page = populated.start(range); page < populated.end(range); page += Pagemap.BATCH) {
        int count = (int) Math.min(Pagemap.BATCH, populated.end(range) - page);
        space.pagemap().read(page * space.pageSize, entries, count);
        if (kpageflags != null) {
          Pagemap.frames(entries, frames, count);
          kpageflags.read(frames, flags, count);
        }
        counts.add(entries, flags, count, maySwap);
      }
    }
    space.requireAlive();
    return counts.of(names);
  }

  /** How the addresses are backed, to the byte. */
  public Area area(SampleOptions options) throws IOException {
    Area area =
        new Sampler(space, List.of(Claim.of(NAME, ranges)), options, List.of())
            .sample(false)
            .areas()
            .get(0);
    space.requireAlive();
    return area;
  }
}
