package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.PageMap;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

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
  private final Histogram cgroups = new Histogram();
  private final Histogram nodes = new Histogram();
  private long small;
  private long midSize;
  private long pmdFolios;
  private long hugetlb;
  private long zero;
  private long hugeZero;
  private long taken;
  private boolean hasCgroups;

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
    // The kernel's look-ups are most of the time, and they run in parallel. No thread is started
    // inside a target.
    boolean inTwo =
        populated.bytes() / snapshot.pageSize() > PAGES_FOR_TWO_THREADS
            && !snapshot.process().isSelf()
            && Runtime.getRuntime().availableProcessors() > 1;
    FutureTask<Boolean> second = inTwo ? new FutureTask<>(this::walk) : null;
    if (second != null) {
      new Thread(second, "jpages-census").start();
    }
    try {
      hasCgroups = walk();
      if (second != null) {
        second.get();
      }
    } catch (ExecutionException e) {
      throw new CannotMeasure(CannotMeasure.reason(Objects.requireNonNullElse(e.getCause(), e)), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CannotMeasure("the census was interrupted", e);
    }
  }

  /** Counts batches until none is left, and returns whether their cgroups are known. */
  private boolean walk() throws IOException {
    try (FrameBatch batch = new FrameBatch(snapshot.process(), ksm)) {
      for (RangeSet next = takeBatch(); !next.isEmpty(); next = takeBatch()) {
        batch.read(next.start(0), (int) (next.bytes() / snapshot.pageSize()));
        count(batch, next.start(0));
      }
      return batch.hasCgroups();
    }
  }

  private synchronized RangeSet takeBatch() {
    int index = populated.indexFrom(taken);
    if (index == populated.count()) {
      return RangeSet.EMPTY;
    }
    long start = Math.max(taken, populated.start(index));
    taken = Math.min(populated.end(index), start + Pagemap.BATCH * snapshot.pageSize());
    return RangeSet.of(start, taken);
  }

  private synchronized void count(FrameBatch batch, long start) throws IOException {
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
      cgroups.add(batch.cgroup(i), bytes);
      nodes.add(batch.node(i), bytes);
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
    if (hasCgroups) {
      area.cgroupBytes = cgroups.named();
    } else {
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
