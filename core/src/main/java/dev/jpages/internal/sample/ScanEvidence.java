package dev.jpages.internal.sample;

import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** {@code PAGEMAP_SCAN}: exact for any range, and needs no privilege. */
final class ScanEvidence {
  private ScanEvidence() {}

  static void walk(AddressSpace space, long from, long to, PageSink sink) throws IOException {
    RangeSet hugetlb = space.hugetlb();
    SwapEntries swap = space.maySwap() ? new SwapEntries(space) : null;
    space
        .scan()
        .scan(
            space.mappings,
            from,
            to,
            (start, end, categories) -> {
              if ((categories & (PagemapScan.ZERO_PAGE | PagemapScan.GUARD)) != 0) {
                return;
              }
              if ((categories & PagemapScan.PRESENT) == 0) {
                if (swap != null) {
                  swap.sift(start, end, sink);
                }
              } else if ((categories & PagemapScan.HUGE) == 0) {
                sink.run(start, end, Backing.SMALL);
              } else {
                // One run may go on from a THP mapping into a hugetlb one.
                long position = start;
                for (int i = hugetlb.indexFrom(start);
                    i < hugetlb.count() && hugetlb.start(i) < end;
                    i++) {
                  long first = Math.max(position, hugetlb.start(i));
                  sink.run(position, first, Backing.HUGE);
                  position = Math.min(end, hugetlb.end(i));
                  sink.run(first, position, Backing.HUGETLB);
                }
                sink.run(position, end, Backing.HUGE);
              }
            });
  }
}
