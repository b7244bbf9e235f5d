package dev.jpages.internal.linux;

import java.util.List;

/** The bits of a {@code kpageflags} word. */
public final class KernelFlags {
  /** The kernel's names, in bit order. */
  public static final List<String> NAMES =
      List.of(
          "LOCKED",
          "ERROR",
          "REFERENCED",
          "UPTODATE",
          "DIRTY",
          "LRU",
          "ACTIVE",
          "SLAB",
          "WRITEBACK",
          "RECLAIM",
          "BUDDY",
          "MMAP",
          "ANON",
          "SWAPCACHE",
          "SWAPBACKED",
          "COMPOUND_HEAD",
          "COMPOUND_TAIL",
          "HUGE",
          "UNEVICTABLE",
          "HWPOISON",
          "NOPAGE",
          "KSM",
          "THP",
          "OFFLINE",
          "ZERO_PAGE",
          "IDLE",
          "PGTABLE");

  public static final long COMPOUND_HEAD = 1L << 15;
  public static final long COMPOUND_TAIL = 1L << 16;
  public static final long HUGETLB = 1L << 17;
  public static final long NOPAGE = 1L << 20;
  public static final long KSM = 1L << 21;
  public static final long THP = 1L << 22;
  public static final long ZERO_PAGE = 1L << 24;

  private KernelFlags() {}
}
