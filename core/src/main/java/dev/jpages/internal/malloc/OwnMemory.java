package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/**
 * The memory where the C library can keep its books: anonymous mappings and its own variables. A
 * stale pointer that leads anywhere else, such as to a device, is not followed.
 */
record OwnMemory(ProcessMemory memory, RangeSet ranges, long pageSize) {
  static final String CHANGED = "it changed while it was read";

  /** With glibc.malloc.hugetlb=2, malloc's mappings show as a file of the kernel's. */
  static boolean isAnonymous(Mapping mapping) {
    return !mapping.shared()
        && (mapping.inode() == 0 || mapping.path().startsWith("/anon_hugepage"))
        && !mapping.path().startsWith("[v");
  }

  static CannotMeasure changed() {
    return new CannotMeasure(CHANGED);
  }

  boolean holds(long start, long end) {
    return start < end && ranges.overlap(start, end) == end - start;
  }

  /** Whether a word can be at this address. */
  boolean holds(long address) {
    return address % Long.BYTES == 0 && ranges.contains(address);
  }

  long word(long address) throws IOException {
    if (!holds(address)) {
      throw changed();
    }
    return memory.word(address);
  }

  long int32(long address) throws IOException {
    return memory.unsigned(address, Integer.BYTES);
  }

  long pageDown(long address) {
    return address & -pageSize;
  }

  long pageUp(long address) {
    return pageDown(address + pageSize - 1);
  }
}
