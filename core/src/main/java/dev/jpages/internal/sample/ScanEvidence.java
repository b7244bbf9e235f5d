package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.MappingKinds;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** {@code PAGEMAP_SCAN}: exact for any range, and needs no privilege. */
final class ScanEvidence implements PagemapScan.Visitor {
  private final PageSink sink;
  private final RangeSet hugetlb;
  private final boolean maySwap;
  private final SwapEntries swapEntries;
  private final HugeZeroPages hugeZeroPages;

  private ScanEvidence(Snapshot snapshot, Pagemap pagemap, PageSink sink) throws IOException {
    this.sink = sink;
    hugetlb = MappingKinds.hugetlb(snapshot);
    maySwap = snapshot.maySwap();
    swapEntries = new SwapEntries(snapshot, pagemap);
    hugeZeroPages = new HugeZeroPages(snapshot, pagemap);
  }

  static @Nullable String obstacle(Snapshot snapshot, ScanIoctl.Opener opener) {
    try {
      new PagemapScan(opener, snapshot.process()).close();
      return null;
    } catch (IOException e) {
      return CannotMeasure.reason(e);
    }
  }

  static void walk(Snapshot snapshot, ScanIoctl.Opener opener, long from, long to, PageSink sink)
      throws IOException {
    try (PagemapScan scan = new PagemapScan(opener, snapshot.process());
        Pagemap pagemap = new Pagemap(snapshot.process())) {
      scan.scan(snapshot.mappings(), from, to, new ScanEvidence(snapshot, pagemap, sink));
    }
  }

  @Override
  public void run(long start, long end, long categories) throws IOException {
    if ((categories & (PagemapScan.ZERO_PAGE | PagemapScan.GUARD)) != 0) {
      return;
    }
    if ((categories & PagemapScan.PRESENT) == 0) {
      if (maySwap) {
        swapEntries.sift(start, end, sink);
      }
    } else if ((categories & PagemapScan.HUGE) == 0) {
      sink.run(start, end, Backing.SMALL);
    } else {
      hugeRun(start, end);
    }
  }

  /** One run may go on from a THP mapping into a hugetlb one. */
  private void hugeRun(long start, long end) throws IOException {
    long position = start;
    for (int i = hugetlb.indexFrom(start); i < hugetlb.count() && hugetlb.start(i) < end; i++) {
      long first = Math.max(position, hugetlb.start(i));
      hugeZeroPages.sift(position, first, sink);
      position = Math.min(end, hugetlb.end(i));
      sink.run(first, position, Backing.HUGETLB);
    }
    hugeZeroPages.sift(position, end, sink);
  }
}
