package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;

/**
 * Tells huge pages from the huge zero page, which takes no memory. Before Linux 6.16, {@code
 * PAGEMAP_SCAN} does not mark it.
 */
final class HugeZeroPages {
  private final Snapshot snapshot;
  private final Pagemap pagemap;
  private final boolean mayBeUnmarked;
  private final long[] entry = new long[1];

  HugeZeroPages(Snapshot snapshot, Pagemap pagemap) {
    this.snapshot = snapshot;
    this.pagemap = pagemap;
    SystemRoot root = snapshot.process().root();
    mayBeUnmarked = root.kernelIsBefore(6, 16) && wasEverAllocated(root);
  }

  private static boolean wasEverAllocated(SystemRoot root) {
    String counters = root.readIfPresent("/proc/vmstat");
    return counters == null || !counters.contains("thp_zero_page_alloc 0\n");
  }

  /** Passes on a run that the scan calls huge, without its zero pages. */
  void sift(long start, long end, PageSink sink) throws IOException {
    long pmdSize = snapshot.pmdSize();
    long runStart = start;
    for (long from = start; mayBeUnmarked && from < end; ) {
      long to = Math.min(end, (from & -pmdSize) + pmdSize);
      if (isZeroPage(from)) {
        sink.run(runStart, from, Backing.HUGE);
        runStart = to;
      }
      from = to;
    }
    sink.run(runStart, end, Backing.HUGE);
  }

  private boolean isZeroPage(long address) throws IOException {
    Mapping mapping = snapshot.mappingAt(address);
    if (mapping == null || !mapping.isPrivateAnonymous()) {
      return false;
    }
    pagemap.read(address, entry, 1);
    if (!Pagemap.isPresent(entry[0]) || (entry[0] & Pagemap.EXCLUSIVE) != 0) {
      return false;
    }
    // Since Linux 6.11 pagemap calls it a file's page. Before, it looks like a page that a fork
    // shares, and smaps tells whether the mapping has any of those.
    if ((entry[0] & Pagemap.FILE_OR_SHARED) != 0) {
      return true;
    }
    MappingUsage usage = snapshot.usageAt(address);
    return usage != null && usage.sharedBytes() == 0;
  }
}
