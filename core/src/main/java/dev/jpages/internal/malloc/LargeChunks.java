package dev.jpages.internal.malloc;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Chunks with a mapping of their own. One from memalign has a second header further in, and keeps
 * the first.
 */
final class LargeChunks extends MappingSearch.Kind {
  // glibc 2.43 marks a chunk on hugetlb pages in the first word, which is otherwise zero.
  private static final long ON_HUGETLB = 1;

  private final OwnMemory memory;

  LargeChunks(OwnMemory memory, @Nullable Long totalBytes) {
    super(totalBytes);
    this.memory = memory;
  }

  @Override
  long sizeAt(long page) throws IOException {
    long sizeWord = memory.word(page + Chunk.SIZE);
    if ((memory.word(page) & ~ON_HUGETLB) != 0 || (sizeWord & Chunk.FLAGS) != Chunk.IS_MMAPPED) {
      return 0;
    }
    // glibc 2.43 leaves the header out of the size.
    long size = Chunk.size(sizeWord);
    long mapped = memory.pageUp(size);
    return mapped == size || mapped == size + Chunk.HEADER ? mapped : 0;
  }
}
