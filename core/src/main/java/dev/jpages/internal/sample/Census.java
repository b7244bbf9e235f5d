package dev.jpages.internal.sample;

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
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts one area's pages by flag, folio size, share count, cgroup and node. Needs frame numbers.
 */
final class Census {
  static final List<String> FIELDS =
      List.of("flags", "folioBytes", "backingBytes", "shareBytes", "cgroupBytes", "nodeBytes");

  /**
   * Sums by key. Neighbouring pages mostly have the same key, so the map is touched only when it
   * changes.
   */
  private static final class Sums {
    private final Map<Long, Long> sums = new TreeMap<>();
    private long key;
    private long pending;

    void add(long newKey, long amount) {
      if (newKey != key) {
        flush();
        key = newKey;
      }
      pending += amount;
    }

    Map<Long, Long> flush() {
      if (pending != 0) {
        sums.put(key, sums.getOrDefault(key, 0L) + pending);
      }
      pending = 0;
      return sums;
    }

    Map<String, Long> named() {
      Map<String, Long> named = new LinkedHashMap<>();
      for (Map.Entry<Long, Long> sum : flush().entrySet()) {
        named.put(sum.getKey() < 0 ? "unknown" : sum.getKey().toString(), sum.getValue());
      }
      return named;
    }
  }

  private final AddressSpace space;
  private final RangeSet ranges;
  private final Cells cells;
  private final Sums flagWords = new Sums();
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
    RangeSet populated = space.populated(ranges);
    try (FrameBatch batch = new FrameBatch(space)) {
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
    for (int i = 0; i < batch.count; i++) {
      long word = batch.flags[i];
      if (word == FrameFile.UNAVAILABLE) {
        continue;
      }
      flagWords.add(word & ((1L << KernelFlags.NAMES.size()) - 1), 1);
      long address = start + i * pageSize;
      long bytes = whole ? pageSize : ranges.overlap(address, address + pageSize);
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
    long total = ranges.widenedTo(space.pageSize).bytes() / space.pageSize;
    Map<String, Area.FlagCount> flags = new LinkedHashMap<>();
    for (int bit = 0; bit < KernelFlags.NAMES.size(); bit++) {
      long set = 0;
      long available = 0;
      for (Map.Entry<Long, Long> word : flagWords.flush().entrySet()) {
        available += word.getValue();
        set += ((word.getKey() >>> bit) & 1) * word.getValue();
      }
      flags.put(KernelFlags.NAMES.get(bit), new Area.FlagCount(set, available, total));
    }
    return flags;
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
