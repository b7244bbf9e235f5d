package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Some addresses of a process, to be looked at page by page. A page that two of them show counts
 * twice.
 */
public final class PageRange {
  private static final String NAME = "range";

  private final Snapshot snapshot;
  private final ScanIoctl.Opener scan;
  private final RangeSet ranges;
  private final RangeSet pageNumbers;

  // As given to between(); equal otherwise.
  private final long start;
  private final long end;

  private PageRange(
      Snapshot snapshot,
      ScanIoctl.Opener scan,
      RangeSet ranges,
      RangeSet pageNumbers,
      long start,
      long end) {
    this.start = start;
    this.end = end;
    this.snapshot = snapshot;
    this.scan = scan;
    this.ranges = ranges;
    this.pageNumbers = pageNumbers;
  }

  public static PageRange of(Snapshot snapshot, ScanIoctl.Opener scan, RangeSet ranges) {
    return new PageRange(snapshot, scan, ranges, pageNumbers(ranges, snapshot.pageSize()), 0, 0);
  }

  /** The addresses are unsigned and need no alignment. What lies above user space is absent. */
  public static PageRange between(Snapshot snapshot, ScanIoctl.Opener scan, long start, long end) {
    long size = snapshot.pageSize();
    long top = 1L << 62;
    return new PageRange(
        snapshot,
        scan,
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
    RangeSet populated = populatedPages();
    snapshot.process().requireAlive();
    return new PageCursor(snapshot, pageNumbers, populated);
  }

  private RangeSet populatedPages() throws IOException {
    return pageNumbers(Populated.within(ranges, snapshot, scan), snapshot.pageSize());
  }

  /**
   * Counts the flags with these {@link FlagWord#names}. Frames are looked up only if one needs it.
   */
  public Map<String, Area.FlagCount> count(List<String> names) throws IOException {
    boolean withFrames =
        !FlagWord.PAGEMAP_NAMES.containsAll(names) && KpageflagsEvidence.obstacle(snapshot) == null;
    FlagCounts counts = new FlagCounts(pages());
    KsmFlag ksm = new KsmFlag(snapshot);
    long[] entries = new long[Pagemap.BATCH];
    long[] frames = new long[Pagemap.BATCH];
    long[] flags = new long[Pagemap.BATCH];
    Arrays.fill(flags, FrameFile.UNAVAILABLE);
    boolean maySwap = snapshot.maySwap();
    RangeSet populated = populatedPages();
    try (Pagemap pagemap = new Pagemap(snapshot.process());
        FrameFile kpageflags =
            withFrames ? new FrameFile(snapshot.process(), "kpageflags") : null) {
      for (int i = 0; i < populated.count(); i++) {
        for (long page = populated.start(i); page < populated.end(i); page += Pagemap.BATCH) {
          int count = (int) Math.min(Pagemap.BATCH, populated.end(i) - page);
          pagemap.read(page * snapshot.pageSize(), entries, count);
          if (kpageflags != null) {
            Pagemap.frames(entries, frames, count);
            kpageflags.read(frames, flags, count);
            ksm.mend(page * snapshot.pageSize(), entries, flags, count);
          }
          counts.add(entries, flags, count, maySwap);
        }
      }
    }
    snapshot.process().requireAlive();
    return counts.of(names);
  }

  /** How the addresses are backed, to the byte. */
  public Area area(SampleOptions options) throws IOException {
    Sampler sampler = Sampler.ofAddresses(snapshot, scan, Claim.of(NAME, ranges), options);
    Area area = sampler.sample(false).areas().get(0);
    snapshot.process().requireAlive();
    return ranges.bytes() == end - start || start == end ? area : withKernelSpace(area);
  }

  /** Adds the absent pages above user space, which the sampler's signed addresses cannot hold. */
  private Area withKernelSpace(Area sampled) {
    AreaBuilder area = new AreaBuilder(NAME);
    area.ranges = List.of(AddressRange.of(start, end));
    area.rangeCount = 1L;
    area.unknown.putAll(sampled.unknown());
    if (end - start < 0) {
      area.unknown.put("reservedBytes", "the range is 2^63 bytes or more");
    } else {
      area.reservedBytes = end - start;
    }
    area.committedBytes = sampled.committedBytes();
    area.residentBytes = sampled.residentBytes();
    area.swappedBytes = sampled.swappedBytes();
    area.hugeBytes = sampled.hugeBytes();
    area.hugeBytesBounds = sampled.hugeBytesBounds();
    area.hugetlbBytes = sampled.hugetlbBytes();
    area.midSizeBytes = sampled.midSizeBytes();
    area.advice = sampled.advice();
    if (sampled.flags() != null) {
      area.flags = new LinkedHashMap<>(sampled.flags());
      area.flags.replaceAll(
          (name, count) -> new Area.FlagCount(count.set(), count.available(), pages()));
    }
    area.folioBytes = sampled.folioBytes();
    area.backingBytes = sampled.backingBytes();
    area.shareBytes = sampled.shareBytes();
    area.cgroupBytes = sampled.cgroupBytes();
    area.nodeBytes = sampled.nodeBytes();
    area.map = sampled.map();
    return area.build();
  }
}
