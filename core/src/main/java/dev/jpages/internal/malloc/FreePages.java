package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Sizes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The pages that malloc_trim would give back to the kernel, if they are resident. */
final class FreePages {
  private static final int MAX_WALKS = 4;

  // A smaller top is the padding that malloc always keeps, with at most one huge page in it.
  private static final long LARGE_TOP = 4 << 20;

  // Most arenas never grow. A chunk that moves in one of them is too small to be worth a second
  // walk.
  private static final long SMALL_ARENA = 256 << 10;

  private final OwnMemory memory;
  private final RangeSet heaps;
  private final Budget budget;
  private final RangeSet.Builder pages = new RangeSet.Builder();
  private long residentInTops;
  private @Nullable String shortfall;

  private FreePages(OwnMemory memory, RangeSet heaps, Budget budget) {
    this.memory = memory;
    this.heaps = heaps;
    this.budget = budget;
  }

  /** The heaps are those of all arenas: a chunk outside them is a stale link. */
  static Found find(OwnMemory memory, Arenas arenas, Found heaps, Budget budget)
      throws IOException {
    FreePages free = new FreePages(memory, heaps.ranges(), budget);
    free.shortfall = heaps.shortfall();
    free.add(arenas);
    return new Found(free.pages.build(), free.shortfall);
  }

  private void add(Arenas arenas) throws IOException {
    addArena(arenas.main(), true);
    for (Arena arena : arenas.ofThreads()) {
      addArena(arena, false);
    }
    if (residentInTops > LARGE_TOP) {
      shortfall =
          "another "
              + Sizes.text(residentInTops)
              + " is free at the ends of the threads' arenas, where a trim does not reach;"
              + " MALLOC_TRIM_THRESHOLD_=131072 keeps that small";
    }
  }

  private void addArena(Arena arena, boolean isMain) throws IOException {
    try {
      add(bins(arena));
      add(BinWalk.ofFastBins(arena, heaps, budget));
      addTop(arena, isMain);
    } catch (CannotMeasure e) {
      shortfall = CannotMeasure.reason(e);
    }
  }

  private Found bins(Arena arena) throws IOException {
    if (arena.systemBytes() <= SMALL_ARENA) {
      Found walk = BinWalk.ofBins(arena, heaps, budget);
      if (walk.shortfall() == null) {
        return walk;
      }
    }
    return settledBins(arena);
  }

  /**
   * A chunk can move to a bin that the walk has passed without breaking any link, and one that
   * malloc is working on is in no bin. So two walks in a row must agree, with the arena unlocked.
   */
  private Found settledBins(Arena arena) throws IOException {
    RangeSet most = RangeSet.EMPTY;
    RangeSet previous = null;
    String reason = null;
    for (int i = 0; i < MAX_WALKS && !budget.isSpent(); i++) {
      memory.memory().forget();
      boolean locked = arena.isLocked();
      Found walk = BinWalk.ofBins(arena, heaps, budget);
      boolean clean = !locked && walk.shortfall() == null;
      if (clean && previous != null && isSame(previous, walk.ranges())) {
        return walk;
      }
      previous = clean ? walk.ranges() : null;
      reason = walk.shortfall();
      if (walk.ranges().bytes() > most.bytes()) {
        most = walk.ranges();
      }
    }
    if (budget.isSpent()) {
      return new Found(most, BinWalk.TOO_MANY);
    }
    return new Found(most, reason == null ? OwnMemory.CHANGED : reason);
  }

  private static boolean isSame(RangeSet one, RangeSet other) {
    return one.bytes() == other.bytes() && one.minus(other).isEmpty();
  }

  /** malloc_trim shrinks the main arena by brk, and leaves every other top chunk alone. */
  private void addTop(Arena arena, boolean isMain) throws IOException {
    long start = memory.pageUp(arena.top() + Chunk.FREE_HEADER);
    long end = arena.topEnd();
    if (start < end && heaps.overlap(start, end) != end - start) {
      throw OwnMemory.changed();
    }
    if (isMain && arena.isContiguous()) {
      pages.add(start, end);
    } else if (end - start > LARGE_TOP) {
      long resident = 0;
      for (long page = start; page < end && memory.memory().isResident(page); ) {
        resident += memory.pageSize();
        page += memory.pageSize();
      }
      residentInTops += resident > LARGE_TOP ? resident : 0;
    }
  }

  private void add(Found found) {
    RangeSet ranges = found.ranges();
    for (int i = 0; i < ranges.count(); i++) {
      pages.add(ranges.start(i), ranges.end(i));
    }
    if (found.shortfall() != null) {
      shortfall = found.shortfall();
    }
  }
}
