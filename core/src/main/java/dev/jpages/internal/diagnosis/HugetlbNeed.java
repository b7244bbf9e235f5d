package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The pool that a JVM takes under {@code -XX:+UseLargePages}: heap, code cache and GC tables. */
final class HugetlbNeed {
  /** HotSpot gives the code cache a page size of which it holds at least this many. */
  private static final int CODE_CACHE_PAGES = 8;

  private HugetlbNeed() {}

  /** Before JDK 15, {@code LargePageSizeInBytes} has no effect on Linux. */
  static boolean choosesPageSize(Jvm jvm) {
    return jvm.feature() == 0 || jvm.feature() >= 15;
  }

  /** The size of the heap's pages; 0 if the host's pools are unknown. */
  static long pageSize(Situation situation) {
    Hugetlb hugetlb = situation.host.hugetlb();
    Long asked = situation.jvm.number("LargePageSizeInBytes");
    if (hugetlb == null) {
      return 0;
    }
    if (asked != null && choosesPageSize(situation.jvm) && hugetlb.pool(asked) != null) {
      return asked;
    }
    return requireNonNullElse(hugetlb.defaultPageSize(), 0L);
  }

  /** Pages by page size; empty if the host's pools are unknown. */
  static Map<Long, Long> of(Situation situation) {
    return of(situation, pageSize(situation));
  }

  /** The same, if the JVM's largest page had this size. */
  static Map<Long, Long> of(Situation situation, long largest) {
    Map<Long, Long> pages = new TreeMap<>();
    Long heap = situation.heap.reservedBytes();
    if (situation.host.hugetlb() == null || largest == 0 || heap == null) {
      return pages;
    }
    if (!situation.heapIsInAFile() || situation.heapIsOnHugetlbfs()) {
      add(pages, heap, largest);
    }
    Long code = situation.jvm.number("ReservedCodeCacheSize");
    if (code != null) {
      add(pages, code, sizeFor(situation, code / CODE_CACHE_PAGES, largest));
    }
    for (int ratio : tableRatios(situation.jvm)) {
      add(pages, heap / ratio, sizeFor(situation, heap / ratio, largest));
    }
    return pages;
  }

  /** The pages by size that the JVM holds now. Its mappings do not tell their page size. */
  static Map<Long, Long> held(Situation situation, Hugetlb hugetlb) {
    Map<Long, Long> need = of(situation);
    Map<Long, Long> held = new TreeMap<>();
    long rest = situation.hugetlbHeld();
    for (int i = hugetlb.pools().size() - 1; i >= 0; i--) {
      Hugetlb.Pool pool = hugetlb.pools().get(i);
      long most = Math.min(need.getOrDefault(pool.pageSize(), 0L), pool.total() - pool.idle());
      long pages = Math.min(rest / pool.pageSize(), most);
      held.put(pool.pageSize(), pages);
      rest -= pages * pool.pageSize();
    }
    return held;
  }

  /** Whether the code cache is large enough to take any of the JVM's page sizes. */
  static boolean includesCodeCache(Situation situation) {
    long most =
        requireNonNullElse(situation.jvm.number("ReservedCodeCacheSize"), 0L) / CODE_CACHE_PAGES;
    long size = sizeFor(situation, most, pageSize(situation));
    return size > 0 && size <= most;
  }

  static String poolFile(long pageSize) {
    return Hugetlb.DIRECTORY + Sizes.directory(pageSize) + "/nr_hugepages";
  }

  private static void add(Map<Long, Long> pages, long bytes, long size) {
    if (size > 0) {
      pages.put(size, pages.getOrDefault(size, 0L) + divideUp(bytes, size));
    }
  }

  /**
   * The largest page that a reservation can fill; 0 if it takes none. HotSpot uses several sizes
   * only from JDK 17. One page of 2 MiB is counted for even the smallest, to be on the safe side.
   */
  private static long sizeFor(Situation situation, long bytes, long largest) {
    boolean severalSizes = situation.jvm.feature() == 0 || situation.jvm.feature() >= 17;
    long size = 0;
    for (Hugetlb.Pool pool : requireNonNull(situation.host.hugetlb()).pools()) {
      long page = pool.pageSize();
      boolean usable = page == largest || (severalSizes && page < largest);
      if (usable && page <= Math.max(bytes, Situation.USUAL_HUGE_PAGE)) {
        size = Math.max(size, page);
      }
    }
    return size;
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
