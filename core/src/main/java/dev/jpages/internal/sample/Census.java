package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.PageMap;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts one area's pages by flag, folio size, share count, cgroup and node. Needs frame numbers.
 */
final class Census {
  /** Below this, a second thread costs more than it saves. */
  private static final long PAGES_FOR_TWO_THREADS = 32L * Pagemap.BATCH;

  private final Snapshot snapshot;
  private final KsmFlag ksm;
  private final RangeSet ranges;
  private final RangeSet populated;
  private final PageMapPainter painter;
  private final FlagCounts flagCounts;
  private final Histogram folioSizes = new Histogram();
  private final Histogram shares = new Histogram();
  private final Histogram nodes = new Histogram();
  private long small;
  private long midSize;
  private long pmdFolios;
  private long hugetlb;
  private long zero;
  private long hugeZero;
  private long taken;
  private @Nullable Map<String, Long> cgroupBytes;

  Census(
      Snapshot snapshot, KsmFlag ksm, RangeSet ranges, RangeSet populated, PageMapPainter painter) {
    this.snapshot = snapshot;
    this.ksm = ksm;
    this.ranges = ranges;
    this.populated = populated;
    this.painter = painter;
    flagCounts =
        new FlagCounts(ranges.widenedTo(snapshot.pageSize()).bytes() / snapshot.pageSize());
  }

  void take() throws IOException {
    LinuxProcess process = snapshot.process();
    try (CgroupCounter cgroups =
        CgroupCounter.isAvailable(process) ? new CgroupCounter(process) : null) {
      run(() -> walk(cgroups));
      if (cgroups != null) {
        run(cgroups::lookUpWaiting);
        cgroupBytes = cgroups.bytes();
      }
    }
  }

  /** The kernel's look-ups are most of the time, and they run in parallel. */
  private void run(TwoThreads.Work work) throws IOException {
    if (populated.bytes() / snapshot.pageSize() > PAGES_FOR_TWO_THREADS
        && !snapshot.process().isSelf()
        && Runtime.getRuntime().availableProcessors() > 1) {
      TwoThreads.run(work);
    } else {
      work.run();
    }
  }

  /** Counts batches until none is left. */
  private void walk(@Nullable CgroupCounter cgroups) throws IOException {
    try (FrameBatch batch = new FrameBatch(snapshot.process(), ksm)) {
      for (RangeSet next = takeBatch(); !next.isEmpty(); next = takeBatch()) {
        batch.readSparingly(next.start(0), (int) (next.bytes() / snapshot.pageSize()));
        count(batch, next.start(0), cgroups);
      }
    }
  }

  private synchronized RangeSet takeBatch() {
    int index = populated.indexFrom(taken);
    if (index == populated.count()) {
      return RangeSet.EMPTY;
    }
    long start = Math.max(taken, populated.start(index));
    long batchBytes = Pagemap.BATCH * snapshot.pageSize();
    taken = Math.min(populated.end(index), (start & -batchBytes) + batchBytes);
    return RangeSet.of(start, taken);
  }

  private synchronized void count(FrameBatch batch, long start, @Nullable CgroupCounter cgroups)
      throws IOException {
    long pageSize = snapshot.pageSize();
    boolean whole = ranges.overlap(start, start + batch.count * pageSize) == batch.count * pageSize;
    for (int i = 0, pages; i < batch.count; i += pages) {
      pages = whole ? batch.alike(i) : 1;
      long word = batch.flags[i];
      if (word == FrameFile.UNAVAILABLE) {
        continue;
      }
      flagCounts.add(FlagWord.of(0, word, false), pages);
      long address = start + i * pageSize;
      long bytes = whole ? pages * pageSize : ranges.overlap(address, address + pageSize);
      if ((word & KernelFlags.ZERO_PAGE) != 0) {
        if ((word & KernelFlags.THP) != 0) {
          hugeZero += bytes;
        } else {
          zero += bytes;
        }
        continue;
      }
      long folio = batch.folioPages(i) * pageSize;
      if ((word & KernelFlags.HUGETLB) != 0) {
        hugetlb += bytes;
      } else if (folio >= snapshot.pmdSize()) {
        pmdFolios += bytes;
      } else if (folio == pageSize) {
        small += bytes;
      } else {
        midSize += bytes;
        painter.add(address, address + bytes, PageMap.MID_SIZE);
      }
      folioSizes.add(folio, bytes);
      shares.add(batch.shareCount(i), bytes);
      nodes.add(batch.node(i), bytes);
      if (cgroups != null && folio == pageSize && bytes == pages * pageSize) {
        cgroups.addPages(batch.frames, i, pages);
      } else if (cgroups != null) {
        cgroups.addOfFolio(batch.frames[i], bytes);
      }
    }
  }

  long midSizeBytes() {
    return midSize;
  }

  /** Puts the census into the area, whose pages the counter has added up. */
  void describe(BackingCounter counter, AreaBuilder area) {
    area.flags = flagCounts.of(KernelFlags.NAMES);
    area.midSizeBytes = midSize;
    area.folioBytes = folioSizes.named();
    area.backingBytes = backingBytes(counter);
    area.shareBytes = shares.named();
    area.nodeBytes = nodes.named();
    area.cgroupBytes = cgroupBytes;
    if (cgroupBytes == null) {
      area.unknown.put("cgroupBytes", "this kernel has no /proc/kpagecgroup");
    }
  }

  /** The kinds of backing. Flags cannot tell how a PMD-size folio is mapped; the counter can. */
  private Map<String, Long> backingBytes(BackingCounter counter) {
    long surelyMapped = Math.min(pmdFolios, counter.hugeMin - counter.hugetlb);
    long maybeMapped = Math.min(pmdFolios, counter.hugeMax - counter.hugetlb);
    Map<String, Long> backing = new LinkedHashMap<>();
    backing.put("small", small);
    backing.put("midSize", midSize);
    backing.put("pmdFolioOnSmallMappings", pmdFolios - maybeMapped);
    backing.put("pmdMapped", surelyMapped);
    if (maybeMapped > surelyMapped) {
      backing.put("pmdFolioMappingUnknown", maybeMapped - surelyMapped);
    }
    backing.put("hugetlb", hugetlb);
    backing.put("zeroPage", zero);
    backing.put("hugeZeroPage", hugeZero);
    return backing;
  }
}
