package dev.jpages.internal.sample;

import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;

/** Narrows ranges to where pages may be, so that pagemap never crosses a vast reservation. */
public final class Populated {
  // pagemap takes about a millisecond for each GiB that is not there.
  private static final long LARGE_HOLE = 64L << 30;

  // Ranges that lie this close together are scanned in one go.
  private static final long SPAN = 1L << 30;

  private Populated() {}

  /** The part of the ranges that may hold pages. */
  public static RangeSet within(RangeSet ranges, Snapshot snapshot, ScanIoctl.Opener scan)
      throws IOException {
    RangeSet mapped = ranges.widenedTo(snapshot.pageSize()).intersect(snapshot.mapped());
    if (mapped.isEmpty()) {
      return mapped;
    }
    if (ScanEvidence.obstacle(snapshot, scan) == null) {
      long any = PagemapScan.PRESENT | PagemapScan.SWAPPED;
      return mapped.intersect(blocksWith(any, mapped, snapshot, scan));
    }
    Long rss = snapshot.status().bytes("VmRSS");
    if (snapshot.hasReadSmaps() || mapped.bytes() > LARGE_HOLE + (rss == null ? 0 : rss)) {
      return mapped.minus(MappingUsage.rangesOf(snapshot.smaps(), Populated::isSurelyEmpty));
    }
    return mapped;
  }

  /**
   * The PMD blocks near the ranges that have a page in one of these {@link PagemapScan} categories.
   * Whole blocks keep the set small however the pages are scattered.
   */
  public static RangeSet blocksWith(
      long wanted, RangeSet ranges, Snapshot snapshot, ScanIoctl.Opener opener) throws IOException {
    long pmdSize = snapshot.pmdSize();
    RangeSet.Builder blocks = new RangeSet.Builder();
    RangeSet pages = ranges.widenedTo(snapshot.pageSize());
    RangeSet spans = pages.widenedTo(SPAN);
    try (PagemapScan scan = new PagemapScan(opener, snapshot.process())) {
      for (int i = 0; i < spans.count(); i++) {
        RangeSet inside = pages.intersect(RangeSet.of(spans.start(i), spans.end(i)));
        scan.scan(
            snapshot.mappings(),
            inside.start(0),
            inside.end(inside.count() - 1),
            (start, end, categories) -> {
              if ((categories & wanted) != 0) {
                blocks.add(start & -pmdSize, (end + pmdSize - 1) & -pmdSize);
              }
            });
      }
    }
    return blocks.build();
  }

  /** smaps misses some pages, so it is believed only of a mapping that is unreadable or vast. */
  static boolean isSurelyEmpty(MappingUsage usage) {
    return usage.isEmpty()
        && (!usage.mapping().accessible() || usage.mapping().size() > LARGE_HOLE);
  }
}
