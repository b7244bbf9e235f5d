package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;

/**
 * Tells pages in swap from the markers and migrating pages that {@code PAGEMAP_SCAN} also calls
 * swapped.
 */
final class SwapEntries {
  private static final int WINDOW = 256;

  private final Pagemap pagemap;
  private final long pageSize;
  private final long[] entries = new long[WINDOW];
  private final long userEnd;
  private long windowStart;
  private long windowEnd;

  SwapEntries(Snapshot snapshot, Pagemap pagemap) {
    this.pagemap = pagemap;
    pageSize = snapshot.pageSize();
    // pagemap ends where user space does.
    RangeSet mapped = snapshot.mapped();
    userEnd = mapped.isEmpty() ? 0 : mapped.end(mapped.count() - 1);
  }

  /**
   * Passes on those pages of a run that pagemap, too, shows in swap. Runs come in address order.
   */
  void sift(long start, long end, PageSink sink) throws IOException {
    long runStart = start;
    for (long address = start; address < end; address += pageSize) {
      if (address >= windowEnd) {
        windowStart = address;
        windowEnd = Math.min(address + WINDOW * pageSize, Math.max(end, userEnd));
        pagemap.read(address, entries, (int) ((windowEnd - address) / pageSize));
      }
      long entry = entries[(int) ((address - windowStart) / pageSize)];
      // A page that came back since the scan stays as the scan saw it, so that it is not lost.
      if (!Pagemap.isSwapped(entry) && !Pagemap.isPresent(entry)) {
        if (address > runStart) {
          sink.run(runStart, address, Backing.SWAPPED);
        }
        runStart = address + pageSize;
      }
    }
    if (end > runStart) {
      sink.run(runStart, end, Backing.SWAPPED);
    }
  }
}
