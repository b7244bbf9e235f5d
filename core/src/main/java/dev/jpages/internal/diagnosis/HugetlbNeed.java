package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Jvm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The pool that a JVM takes under {@code -XX:+UseLargePages}: heap, code cache and GC tables. */
final class HugetlbNeed {
  private HugetlbNeed() {}

  /** The size of the heap's pages; 0 if the host's pools are unknown. */
  static long pageSize(Situation situation) {
    Hugetlb hugetlb = situation.host.hugetlb();
    Long asked = situation.jvm.number("LargePageSizeInBytes");
    if (hugetlb == null) {
      return 0;
    }
    if (asked != null && hugetlb.pool(asked) != null) {
      return asked;
    }
    return hugetlb.defaultPageSize() == null ? 0 : hugetlb.defaultPageSize();
  }

  /** Pages by page size; empty if the host's pools are unknown. */
  static Map<Long, Long> of(Situation situation) {
    Map<Long, Long> pages = new TreeMap<>();
    Hugetlb hugetlb = situation.host.hugetlb();
    long largest = pageSize(situation);
    Long heap = situation.heap.reservedBytes();
    if (hugetlb == null || largest == 0 || heap == null) {
      return pages;
    }
    pages.put(largest, divideUp(heap, largest));
    List<Long> others = new ArrayList<>();
    Long code = situation.jvm.number("ReservedCodeCacheSize");
    if (code != null) {
      others.add(code);
    }
    for (int ratio : tableRatios(situation.jvm)) {
      others.add(heap / ratio);
    }
    for (long bytes : others) {
      // HotSpot takes the largest page that the reservation can fill.
      long size = Math.min(largest, situation.pmdSize);
      for (Hugetlb.Pool pool : hugetlb.pools()) {
        if (pool.pageSize() <= Math.min(largest, bytes)) {
          size = Math.max(size, pool.pageSize());
        }
      }
      pages.put(size, pages.getOrDefault(size, 0L) + divideUp(bytes, size));
    }
    return pages;
  }

  /** How many bytes of heap one byte of each table covers. vmStructs names few of these tables. */
  private static List<Integer> tableRatios(Jvm jvm) {
    return switch (String.valueOf(jvm.gc())) {
      // Mark bitmaps, two before JDK 20; the block offsets; cards, and their counts or a second
      // table.
      case "G1" -> jvm.feature() < 20 ? List.of(64, 64, 512, 512, 512) : List.of(64, 512, 512, 512);
      // The mark bitmap, half the size on JDK 25; the object starts; the summaries.
      case "Parallel" -> List.of(jvm.feature() < 25 ? 32 : 64, 512, 512);
      // Two bitmaps, the regions, and the generational mode's cards.
      case "Shenandoah" -> List.of(32, 32, 512, 512);
      case "ZGC", "Epsilon" -> List.of();
      // The block offsets.
      default -> List.of(512);
    };
  }

  static long divideUp(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
