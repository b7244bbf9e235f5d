package dev.jpages.internal.sample;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingKinds;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;

/**
 * Decides how much of smaps to read beyond the evidence. smaps alone shows the madvise flags and
 * swapped shared memory, but it holds up the target's mmap calls while it counts a mapping's pages.
 */
final class SmapsBudget {
  /** What smaps counts in a millisecond, roughly: 3 ms for each GiB of 4 KiB pages. */
  private static final long PAGES_PER_MILLI = 87_381;

  private static final long CHEAP_PAGES = 262_144;

  /** Worth it only to learn whether the heap itself is in swap. */
  private static final long BEARABLE_PAGES = 8 * CHEAP_PAGES;

  private static final double MOSTLY = 0.9;

  private final Snapshot snapshot;
  private final long smallPages;

  /** The small bytes are those of all that was sampled; huge pages cost smaps next to nothing. */
  SmapsBudget(Snapshot snapshot, long smallBytes) {
    this.snapshot = snapshot;
    smallPages = smallBytes / snapshot.pageSize();
  }

  boolean isCheap() {
    return smallPages <= CHEAP_PAGES;
  }

  /**
   * Reads what is wanted and affordable.
   *
   * @param heap the first area
   * @param mayChoose false if the user has named the evidence
   */
  SmapsFacts read(BackingCounter heap, RangeSet claimed, boolean mayChoose, boolean askedForHuge)
      throws IOException {
    RangeSet shmem = MappingKinds.swappableShmem(snapshot).intersect(claimed);
    boolean wantsAdvice = askedForHuge && heap.hugeMin < heap.resident * MOSTLY;
    boolean heapMayBeInSwap = !heap.ranges.intersect(shmem).isEmpty();
    boolean worthAll =
        (isCheap() && (wantsAdvice || !shmem.isEmpty()))
            || (heapMayBeInSwap && smallPages <= BEARABLE_PAGES);
    if (snapshot.hasReadSmaps() || (mayChoose && worthAll)) {
      return SmapsFacts.ofAll(snapshot.smaps(), shmem);
    }
    if (!wantsAdvice) {
      return SmapsFacts.none(shmem, null);
    }
    long heapEnd = heap.ranges.end(heap.ranges.count() - 1);
    if (mayChoose && longestWalk(heap, heapEnd) <= CHEAP_PAGES) {
      return SmapsFacts.upTo(heapEnd, snapshot.process().smapsUpTo(heapEnd), shmem);
    }
    return SmapsFacts.none(
        shmem,
        "only smaps shows it, and reading that would hold up the JVM's own mmap calls for about "
            + Math.max(1, smallPages / PAGES_PER_MILLI)
            + " ms; --evidence smaps reads it");
  }

  /** The most small pages that one mapping can have, of those that smaps counts up to the heap. */
  private long longestWalk(BackingCounter heap, long heapEnd) {
    long heapPages = heap.smallBytes() / snapshot.pageSize();
    long longest = 0;
    int pastTheHeap = 0;
    for (Mapping mapping : snapshot.mappings()) {
      if (mapping.start() >= heapEnd && ++pastTheHeap > LinuxProcess.SMAPS_READ_AHEAD) {
        break;
      }
      if (mapping.accessible()) {
        long inHeap = heap.ranges.overlap(mapping.start(), mapping.end()) / snapshot.pageSize();
        long outside = mapping.size() / snapshot.pageSize() - inHeap;
        long pages = Math.min(inHeap, heapPages) + Math.min(outside, smallPages - heapPages);
        longest = Math.max(longest, pages);
      }
    }
    return longest;
  }
}
