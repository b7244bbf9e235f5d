package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;

/**
 * One of glibc's {@code malloc_state}s. The fields before the bins differ between versions, so the
 * bins are found by their shape: the last one is never used, and an empty bin points to itself.
 *
 * @param topField the address of {@code top}, which {@code last_remainder} and the bins follow
 */
record Arena(OwnMemory memory, long address, long topField) {
  static final int UNSORTED_BIN = 1;
  static final int LAST_BIN = 127;

  /** From the links of the last bin, past the bitmap of bins, to the pointer to the next arena. */
  static final int LAST_LINKS_TO_NEXT = 32;

  private static final int FLAGS = 4;
  private static final int NONCONTIGUOUS = 2;
  private static final int BIN_SIZE = 16;
  private static final int FAST_BINS = 10;

  // top is at 88 up to glibc 2.26, at 96 from 2.27, and near the start where fast bins are gone.
  private static final int MAX_TOP_OFFSET = 128;

  // No arena has this many threads, and none that is in use has fewer bytes.
  private static final long MIN_SYSTEM_BYTES = 1 << 14;

  static Arena at(OwnMemory memory, long address) throws IOException {
    for (int offset = MAX_TOP_OFFSET; offset > 0; offset -= Long.BYTES) {
      Arena arena = new Arena(memory, address, address + offset);
      if (isEmptyBin(memory, arena.bin(LAST_BIN) + Chunk.FORWARD)) {
        return arena;
      }
    }
    throw new CannotMeasure("malloc's arenas have a layout that jpages does not know");
  }

  /** Whether the two links at this address are those of an empty bin. */
  static boolean isEmptyBin(OwnMemory memory, long links) throws IOException {
    long bin = links - Chunk.FORWARD;
    return memory.word(links) == bin && memory.word(bin + Chunk.BACK) == bin;
  }

  /** The head of a bin's list, which glibc addresses as if it were a chunk. */
  long bin(int index) {
    return topField + (index - 1L) * BIN_SIZE;
  }

  int fastBinCount() {
    return topField - address > FAST_BINS * Long.BYTES ? FAST_BINS : 0;
  }

  long firstInFastBin(int index) throws IOException {
    return memory.word(topField - (long) (FAST_BINS - index) * Long.BYTES);
  }

  /** The chunk at the end of the newest heap, which is free and in no bin. */
  long top() throws IOException {
    return memory.word(topField);
  }

  long topEnd() throws IOException {
    long top = top();
    return top + Chunk.size(memory.word(top + Chunk.SIZE));
  }

  long next() throws IOException {
    return memory.word(nextField());
  }

  /** What it has taken from the kernel. glibc 2.23 put a count of threads before that field. */
  long systemBytes() throws IOException {
    long afterFreeList = nextField() + 2 * Long.BYTES;
    long first = memory.word(afterFreeList);
    return first >= MIN_SYSTEM_BYTES ? first : memory.word(afterFreeList + Long.BYTES);
  }

  boolean isLocked() throws IOException {
    return memory.int32(address) != 0;
  }

  /** For the main arena: whether all of it is in the {@code [heap]} mapping. */
  boolean isContiguous() throws IOException {
    return (memory.int32(address + FLAGS) & NONCONTIGUOUS) == 0;
  }

  private long nextField() {
    return bin(LAST_BIN) + Chunk.FORWARD + LAST_LINKS_TO_NEXT;
  }
}
