package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/**
 * The heaps of the threads' arenas. Each starts with a {@code heap_info}, is aligned to the most
 * that it can grow to, and points to the one before it.
 */
final class ThreadHeaps {
  private static final int PREVIOUS = 8;
  private static final int SIZE = 16;
  private static final int ACCESSIBLE_SIZE = 24;
  private static final long USUAL_ALIGNMENT = 64 << 20;

  // With glibc.malloc.hugetlb=2 or more, a heap has four huge pages, of whatever size.
  private static final long MIN_ALIGNMENT = 256 << 10;
  private static final long MAX_ALIGNMENT = 64L << 30;

  private static final int MAX_HEAPS = 1 << 16;

  private final OwnMemory memory;
  private final RangeSet.Builder heaps = new RangeSet.Builder();
  private final Budget budget = new Budget(MAX_HEAPS);

  private ThreadHeaps(OwnMemory memory) {
    this.memory = memory;
  }

  static Found find(OwnMemory memory, Arenas arenas) throws IOException {
    ThreadHeaps search = new ThreadHeaps(memory);
    String shortfall = arenas.shortfall();
    for (Arena arena : arenas.ofThreads()) {
      try {
        search.addHeapsOf(arena);
      } catch (CannotMeasure e) {
        shortfall = CannotMeasure.reason(e);
      }
    }
    return new Found(search.heaps.build(), shortfall);
  }

  private void addHeapsOf(Arena arena) throws IOException {
    for (long heap = newestHeap(arena); heap != 0; heap = memory.word(heap + PREVIOUS)) {
      long end = heap + memory.word(heap + ACCESSIBLE_SIZE);
      if (budget.isSpent() || memory.word(heap) != arena.address() || !memory.holds(heap, end)) {
        throw OwnMemory.changed();
      }
      budget.spend();
      heaps.add(heap, end);
    }
  }

  private long newestHeap(Arena arena) throws IOException {
    long top = arena.top();
    if (isHeapAround(top & -USUAL_ALIGNMENT, top, arena)) {
      return top & -USUAL_ALIGNMENT;
    }
    for (long alignment = MIN_ALIGNMENT; alignment <= MAX_ALIGNMENT; alignment *= 2) {
      if (isHeapAround(top & -alignment, top, arena)) {
        return top & -alignment;
      }
    }
    throw OwnMemory.changed();
  }

  private boolean isHeapAround(long heap, long top, Arena arena) throws IOException {
    return memory.holds(heap)
        && memory.word(heap) == arena.address()
        && top - heap < memory.word(heap + SIZE)
        && memory.word(heap + SIZE) <= memory.word(heap + ACCESSIBLE_SIZE);
  }
}
