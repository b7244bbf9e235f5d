package dev.jpages.internal.sample;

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
  private boolean hasCgroups;

  Census(AddressSpace space, RangeSet ranges, Cells cells) throws IOException {
    this.space = space;
    this.ranges = ranges;
    this.cells = cells;
    flagCounts = new FlagCounts(ranges.widenedTo(space.pageSize).bytes() / space.pageSize);
    RangeSet populated = space.populated(ranges);
    try (FrameBatch batch =
        new FrameBatch(space, populated.bytes() / space.pageSize > 32L * Pagemap.BATCH)) {
      hasCgroups = batch.hasCgroups();
      for (int i = 0; i < populated.count(); i++) {
        for (long start = populated.start(i);
            start < populated.end(i);
            start += batch.count * space.pageSize) {
          batch.read(
              start, (int) Math.min(Pagemap.BATCH, (populated.end(i) - start) / space.pageSize));
          count(batch, start);
        }
      }
    }
  }

  private void count(FrameBatch batch, long start) throws IOException {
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
