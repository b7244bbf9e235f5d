package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.Mapping;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * glibc's own total of the chunks that have a mapping to themselves: {@code mp_.mmapped_mem}. No
 * symbol names it, so it is found by the default limit on their number, a few fields before.
 */
final class MappedTotal {
  private static final long DEFAULT_MAX_COUNT = 65536;

  // Offsets from n_mmaps.
  private static final int MAX_COUNT = 4;
  private static final int PEAK_COUNT = 8;
  private static final int FIXED_THRESHOLD = 12;
  private static final int COUNTS_SIZE = 16;

  // The total and its peak follow the counts, after any padding.
  private static final int MAX_SIZE = COUNTS_SIZE + Integer.BYTES + 2 * Long.BYTES;

  private MappedTotal() {}

  /** Null if it cannot be found, as when MALLOC_MMAP_MAX_ is set. */
  static @Nullable Long read(OwnMemory memory, Mapping variables) throws IOException {
    // glibc 2.35 put an int before the counts, so they need not start at a word.
    for (long at = variables.start(); at + MAX_SIZE <= variables.end(); at += Integer.BYTES) {
      if (areCounts(memory, at)) {
        long total = (at + COUNTS_SIZE + Integer.BYTES) & -Long.BYTES;
        long peak = memory.word(total + Long.BYTES);
        if (peak >= memory.int32(at + PEAK_COUNT) * memory.pageSize()) {
          return memory.word(total);
        }
      }
    }
    return null;
  }

  private static boolean areCounts(OwnMemory memory, long at) throws IOException {
    return memory.int32(at + MAX_COUNT) == DEFAULT_MAX_COUNT
        && memory.int32(at) <= DEFAULT_MAX_COUNT
        && memory.int32(at + PEAK_COUNT) <= DEFAULT_MAX_COUNT
        && memory.int32(at + FIXED_THRESHOLD) <= 1;
  }
}
