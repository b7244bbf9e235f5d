package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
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

  // As given to between(); equal otherwise.
  private final long start;
  private final long end;

  private Selection(
      AddressSpace space, RangeSet ranges, RangeSet pageNumbers, long start, long end) {
    this.start = start;
    this.end = end;
    this.space = space;
    this.ranges = ranges;
    this.pageNumbers = pageNumbers;
  }

  public static Selection of(AddressSpace space, RangeSet ranges) {
    return new Selection(space, ranges, pageNumbers(ranges, space.pageSize), 0, 0);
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
            : RangeSet.of(Long.divideUnsigned(start, size), Long.divideUnsigned(end - 1, size) + 1),
        start,
        end);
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
    boolean withFrames =
        !FlagWord.PAGEMAP_NAMES.containsAll(names) && space.obstacle(Evidence.KPAGEFLAGS) == null;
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
        if (withFrames) {
          Pagemap.frames(entries, frames, count);
          space.readFlags(page * space.pageSize, entries, frames, flags, count);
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
    return ranges.bytes() == end - start || start == end ? area : withKernelSpace(area);
  }

  /** Adds the absent pages above user space, which the sampler's signed addresses cannot hold. */
  private Area withKernelSpace(Area a) {
    Map<String, String> unknown = new LinkedHashMap<>(a.unknown());
    if (end - start < 0) {
      unknown.put("reservedBytes", "the range is 2^63 bytes or more");
    }
    Map<String, Area.FlagCount> flags = a.flags() == null ? null : new LinkedHashMap<>(a.flags());
    if (flags != null) {
      flags.replaceAll(
          (name, count) -> new Area.FlagCount(count.set(), count.available(), pages()));
    }
    return new Area(
        a.name(),
        List.of(AddressRange.of(start, end)),
        1L,
        null,
        end - start < 0 ? null : end - start,
        a.committedBytes(),
        null,
        a.residentBytes(),
        a.swappedBytes(),
        a.hugeBytes(),
        a.hugeBytesBounds(),
        a.hugetlbBytes(),
        a.advice(),
        null,
        null,
        null,
        null,
        flags,
        a.folioBytes(),
        a.backingBytes(),
        a.shareBytes(),
        a.cgroupBytes(),
        a.nodeBytes(),
        a.map(),
        unknown);
  }
}
