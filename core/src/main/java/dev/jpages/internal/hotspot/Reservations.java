package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Recognises the ranges that HotSpot reserved, in objects whose fields vmStructs does not name. A
 * range counts only if it begins on a page, is wholly mapped, and lies outside the Java heap.
 */
final class Reservations {
  private static final long PAGE_MASK = 4095;
  private static final int SPACE_BYTES = 4 * Long.BYTES;

  private final VmStructs vm;
  private final RangeSet candidates;
  private final RangeSet readable;

  Reservations(VmStructs vm, List<Mapping> mappings, RangeSet heap) {
    this.vm = vm;
    RangeSet.Builder unnamed = new RangeSet.Builder();
    RangeSet.Builder accessible = new RangeSet.Builder();
    for (Mapping mapping : mappings) {
      if (!mapping.isFile()) {
        unnamed.add(mapping.start(), mapping.end());
      }
      if (mapping.isPrivateAnonymous() && mapping.accessible()) {
        accessible.add(mapping.start(), mapping.end());
      }
    }
    candidates = unnamed.build().minus(heap);
    readable = accessible.build().minus(heap);
  }

  /** Whether the value may point to one of HotSpot's objects. */
  boolean isPointer(long value) {
    return value % Long.BYTES == 0 && readable.contains(value);
  }

  /** The fields of an object that may point to another. */
  List<Long> pointers(long object, long size) throws IOException {
    List<Long> found = new ArrayList<>();
    for (long field = object; field < object + size; field += Long.BYTES) {
      long value = vm.memory.word(field);
      if (isPointer(value)) {
        found.add(value);
      }
    }
    return found;
  }

  /** A vtable lies in libjvm.so, which is a file. */
  boolean hasVtable(long object) throws IOException {
    long first = vm.memory.word(object);
    return first != 0 && !candidates.contains(first);
  }

  /** The range, or nothing if it can be no reservation. */
  RangeSet of(long start, long end) {
    return end > start && (start & PAGE_MASK) == 0 && candidates.overlap(start, end) == end - start
        ? RangeSet.of(start, end)
        : RangeSet.EMPTY;
  }

  /**
   * The virtual spaces in an object. Each kind of them has the bounds of what is reserved, and then
   * those of what is committed.
   */
  RangeSet within(long object, long size) throws IOException {
    RangeSet found = RangeSet.EMPTY;
    for (long field = object; field + SPACE_BYTES <= object + size; field += Long.BYTES) {
      found = found.union(spaceAt(field));
    }
    return found;
  }

  RangeSet spaceAt(long field) throws IOException {
    long low = vm.memory.word(field);
    long high = vm.memory.word(field + Long.BYTES);
    long committedLow = vm.memory.word(field + 2 * Long.BYTES);
    long committedHigh = vm.memory.word(field + 3 * Long.BYTES);
    return committedLow == low && committedHigh >= low && committedHigh <= high
        ? of(low, high)
        : RangeSet.EMPTY;
  }
}
