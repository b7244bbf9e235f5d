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
  private static final int BYTES = 16;
  private static final int PEAK_BYTES = 24;

  private MappedTotal() {}

  /** Null if it cannot be found, as when MALLOC_MMAP_MAX_ is set. */
  static @Nullable Long read(OwnMemory memory, Mapping variables) throws IOException {
    for (long at = variables.start(); at + PEAK_BYTES < variables.end(); at += Long.BYTES) {
      if (memory.int32(at + MAX_COUNT) == DEFAULT_MAX_COUNT
          && memory.int32(at) <= DEFAULT_MAX_COUNT
          && memory.int32(at + PEAK_COUNT) <= DEFAULT_MAX_COUNT
          && memory.int32(at + FIXED_THRESHOLD) <= 1
          && memory.word(at + PEAK_BYTES) >= memory.int32(at + PEAK_COUNT) * memory.pageSize()) {
        return memory.word(at + BYTES);
      }
    }
    return null;
  }
}
