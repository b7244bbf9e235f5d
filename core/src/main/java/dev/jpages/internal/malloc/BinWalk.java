package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over an arena's free chunks, for the whole pages in them that malloc_trim releases. */
final class BinWalk {
  static final String TOO_MANY = "there are more free chunks than jpages reads";

  // The bins below this one hold chunks of less than 4 KiB.
  private static final int FIRST_BIN_WITH_PAGES = 99;

  // A fast bin holds chunks of one size: 32 bytes in the first, and 16 more in each next one.
  private static final int MIN_CHUNK = 32;

  // From glibc 2.32, a link in a fast bin is mixed with the upper bits of its own address.
  private static final int SAFE_LINK_SHIFT = 12;

  private final OwnMemory memory;
  private final Arena arena;
  private final RangeSet heaps;
  private final Budget budget;
  private final RangeSet.Builder pages = new RangeSet.Builder();
  private @Nullable String shortfall;

  private BinWalk(Arena arena, RangeSet heaps, Budget budget) {
    this.memory = arena.memory();
    this.arena = arena;
    this.heaps = heaps;
    this.budget = budget;
  }

  /** The largest chunks come first, so a walk that is cut off has found the most that it could. */
  static Found ofBins(Arena arena, RangeSet heaps, Budget budget) throws IOException {
    BinWalk walk = new BinWalk(arena, heaps, budget);
    for (int bin = Arena.LAST_BIN - 1; bin >= FIRST_BIN_WITH_PAGES; bin--) {
      walk.addBin(arena.bin(bin));
    }
    walk.addBin(arena.bin(Arena.UNSORTED_BIN));
    return new Found(walk.pages.build(), walk.shortfall);
  }

  /** Tiny chunks stay apart until a trim merges them, and only many neighbours make a page. */
  static Found ofFastBins(Arena arena, RangeSet heaps, Budget budget) throws IOException {
    BinWalk walk = new BinWalk(arena, heaps, budget);
    RangeSet.Builder chunks = new RangeSet.Builder();
    for (int bin = arena.fastBinCount() - 1; bin >= 0; bin--) {
      walk.addFastBin(bin, chunks);
    }
    RangeSet merged = chunks.build();
    for (int i = 0; i < merged.count(); i++) {
      walk.addPages(merged.start(i), merged.end(i));
    }
    return new Found(walk.pages.build(), walk.shortfall);
  }

  /** A chunk counts once both of its neighbours in the list have pointed back to it. */
  private void addBin(long bin) throws IOException {
    try {
      for (long chunk = follow(bin); chunk != bin; ) {
        long end = chunk + Chunk.size(memory.word(chunk + Chunk.SIZE));
        takeStep(chunk, end);
        long next = follow(chunk);
        addPages(chunk, end);
        chunk = next;
      }
    } catch (CannotMeasure e) {
      shortfall = CannotMeasure.reason(e);
    }
  }

  private long follow(long chunk) throws IOException {
    long next = memory.word(chunk + Chunk.FORWARD);
    if (memory.word(next + Chunk.BACK) != chunk) {
      throw OwnMemory.changed();
    }
    return next;
  }

  private void addFastBin(int bin, RangeSet.Builder chunks) throws IOException {
    long size = MIN_CHUNK + (long) bin * Chunk.HEADER;
    try {
      for (long chunk = arena.firstInFastBin(bin); chunk != 0; chunk = nextInFastBin(chunk)) {
        takeStep(chunk, chunk + size);
        if (Chunk.size(memory.word(chunk + Chunk.SIZE)) != size) {
          throw OwnMemory.changed();
        }
        chunks.add(chunk, chunk + size);
      }
    } catch (CannotMeasure e) {
      shortfall = CannotMeasure.reason(e);
    }
  }

  private long nextInFastBin(long chunk) throws IOException {
    long field = chunk + Chunk.FORWARD;
    long link = memory.word(field);
    long unmixed = link ^ (field >>> SAFE_LINK_SHIFT);
    return unmixed == 0 || (link != 0 && isChunkAddress(unmixed)) ? unmixed : link;
  }

  private boolean isChunkAddress(long address) {
    return address % Chunk.HEADER == 0 && heaps.contains(address);
  }

  private void takeStep(long chunk, long end) throws CannotMeasure {
    if (budget.isSpent()) {
      throw new CannotMeasure(TOO_MANY);
    }
    budget.spend();
    if (!isChunkAddress(chunk) || end <= chunk || heaps.overlap(chunk, end) != end - chunk) {
      throw OwnMemory.changed();
    }
  }

  private void addPages(long chunk, long end) {
    pages.add(memory.pageUp(chunk + Chunk.FREE_HEADER), memory.pageDown(end));
  }
}
