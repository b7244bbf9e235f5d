package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.PageMap;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Counts one area's pages by flag, folio size, share count, cgroup and node. Needs frame numbers.
 */
final class Census {
  static final List<String> FIELDS =
      List.of("flags", "folioBytes", "backingBytes", "shareBytes", "cgroupBytes", "nodeBytes");

  private final AddressSpace space;
  private final RangeSet ranges;
  private final Cells cells;
  private final FlagCounts flagCounts;
  private final Sums folioSizes = new Sums();
  private final Sums shares = new Sums();
  private final Sums cgroups = new Sums();
  private final Sums nodes = new Sums();
  private long small;
  private long midSize;
  private long pmdFolios;
  private long hugetlb;
  private long zero;
  private long hugeZero;
  private long taken;
  private final RangeSet populated;
  private final boolean hasCgroups;

  Census(AddressSpace space, RangeSet ranges, Cells cells) throws IOException {
    this.space = space;
    this.ranges = ranges;
    this.cells = cells;
    flagCounts = new FlagCounts(ranges.widenedTo(space.pageSize).bytes() / space.pageSize);
    populated = space.populated(ranges);
    // The kernel's look-ups are most of the time, and they run in parallel. No thread is started
    // inside a target.
    boolean inTwo =
        populated.bytes() / space.pageSize > 32L * Pagemap.BATCH
            && !space.process.isSelf()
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
    try (FrameBatch batch = new FrameBatch(space)) {
      for (RangeSet next = takeBatch(); !next.isEmpty(); next = takeBatch()) {
        batch.read(next.start(0), (int) (next.bytes() / space.pageSize));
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
    taken = Math.min(populated.end(index), start + Pagemap.BATCH * space.pageSize);
    return RangeSet.of(start, taken);
  }

  private synchronized void count(FrameBatch batch, long start) throws IOException {
    long pageSize = space.pageSize;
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
      } else if (folio >= space.pmdSize) {
        pmdFolios += bytes;
      } else if (folio == pageSize) {
        small += bytes;
      } else {
        midSize += bytes;
        cells.add(address, address + bytes, PageMap.MID_SIZE);
      }
      folioSizes.add(folio, bytes);
      shares.add(batch.shareCount(i), bytes);
      cgroups.add(batch.cgroup(i), bytes);
      nodes.add(batch.node(i), bytes);
    }
  }

  Map<String, Area.FlagCount> flags() {
    return flagCounts.of(KernelFlags.NAMES);
  }

  /** The kinds of backing. Flags cannot tell how a PMD-size folio is mapped, so the tally does. */
  Map<String, Long> backingBytes(Tally tally) {
    long surelyMapped = Math.min(pmdFolios, tally.hugeMin - tally.hugetlb);
    long maybeMapped = Math.min(pmdFolios, tally.hugeMax - tally.hugetlb);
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

  Map<String, Long> folioBytes() {
    return folioSizes.named();
  }

  Map<String, Long> shareBytes() {
    return shares.named();
  }

  @Nullable Map<String, Long> cgroupBytes() {
    return hasCgroups ? cgroups.named() : null;
  }

  Map<String, Long> nodeBytes() {
    return nodes.named();
  }
}
