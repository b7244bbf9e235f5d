package dev.jpages.internal.malloc;

import java.io.IOException;

/**
 * The mappings that the main arena grows by where it cannot use brk, as with
 * glibc.malloc.hugetlb=2. They have no header. One is a row of chunks that ends in the top chunk,
 * or in two fence posts.
 */
final class MainArenaPieces extends MappingSearch.Kind {
  private static final long FENCE_POST = Chunk.HEADER;

  private final OwnMemory memory;
  private final Arena main;
  private final Budget budget;

  MainArenaPieces(Arena main, long totalBytes, Budget budget) {
    super(totalBytes);
    this.memory = main.memory();
    this.main = main;
    this.budget = budget;
  }

  @Override
  long sizeAt(long page) throws IOException {
    if (memory.word(page) != 0
        || (memory.word(page + Chunk.SIZE) & Chunk.FLAGS) != Chunk.PREV_INUSE) {
      return 0;
    }
    long top = main.top();
    for (long chunk = page; memory.holds(chunk) && !budget.isSpent(); ) {
      long sizeWord = memory.word(chunk + Chunk.SIZE);
      long size = Chunk.size(sizeWord);
      if (size <= 0 || (sizeWord & Chunk.FLAGS & ~Chunk.PREV_INUSE) != 0) {
        return 0;
      }
      if (chunk == top || size == FENCE_POST) {
        return memory.pageUp(chunk + size) - page;
      }
      if (memory.pageDown(chunk + size) != memory.pageDown(chunk)) {
        budget.spend();
      }
      chunk += size;
    }
    return 0;
  }
}
