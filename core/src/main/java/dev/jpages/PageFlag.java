package dev.jpages;

import dev.jpages.internal.linux.FlagWord;

/**
 * A yes-or-no fact about a page. The first seven come from {@code pagemap} and need no privilege.
 * The rest are the 27 bits of {@code kpageflags}, which only root sees, and only for present pages.
 */
public enum PageFlag {
  /** In the page table. The shared zero page is present too. */
  PRESENT,
  /** In swap. Shared memory in swap looks absent. */
  SWAPPED,
  /** Mapped once only. */
  EXCLUSIVE,
  /** Part of a file or of shared memory. */
  FILE,
  /** Written since {@code clear_refs} last cleared the bit. */
  SOFT_DIRTY,
  /** Write-protected through userfaultfd. */
  UFFD_WP,
  /** A guard region; shown since Linux 6.15. */
  GUARD,
  /** Locked for a moment, as for I/O; not {@code mlock}. */
  LOCKED,
  /** An I/O error; no longer set by recent kernels. */
  ERROR,
  /** Marked as used since reclaim last looked. */
  REFERENCED,
  /** Holds valid data. */
  UPTODATE,
  /** Newer than its copy on disk. */
  DIRTY,
  /** On one of reclaim's lists. */
  LRU,
  /** On the active list; means little under the multi-generational LRU. */
  ACTIVE,
  /** Owned by the kernel's slab allocator. */
  SLAB,
  /** Being written to disk. */
  WRITEBACK,
  /** To be reclaimed once it is written. */
  RECLAIM,
  /** Free. */
  BUDDY,
  /** Mapped by some process. */
  MMAP,
  /** Private memory with no file behind it. */
  ANON,
  /** In memory, and has a place in swap too. */
  SWAPCACHE,
  /** Goes to swap when it is reclaimed. */
  SWAPBACKED,
  /** The first page of a large folio. */
  COMPOUND_HEAD,
  /** A later page of a large folio. */
  COMPOUND_TAIL,
  /** Part of a hugetlb page; never set for THP. */
  HUGE,
  /** Cannot be reclaimed, as after {@code mlock}. */
  UNEVICTABLE,
  /** The hardware found it corrupt. */
  HWPOISON,
  /** The kernel keeps no record of the frame. */
  NOPAGE,
  /** Merged with equal pages by KSM. */
  KSM,
  /** Part of a large folio of any size, however it is mapped. */
  THP,
  /** Logically offline, as in a balloon. */
  OFFLINE,
  /** The shared zero page, small or huge. */
  ZERO_PAGE,
  /** Not used since idle-page tracking marked it. */
  IDLE,
  /** Holds a page table. */
  PGTABLE;

  /** The former name of {@link #OFFLINE}. */
  public static final PageFlag BALLOON = OFFLINE;

  final long mask = FlagWord.mask(name());

  /**
   * Finds a flag by its name, in any letter case.
   *
   * @param name such as "thp", "soft-dirty" or "Balloon"
   * @return the flag
   * @throws IllegalArgumentException if there is none; the message lists the names
   */
  public static PageFlag named(String name) {
    return valueOf(FlagWord.name(name));
  }
}
