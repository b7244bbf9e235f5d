package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** G1's bitmaps, card and offset tables, and its mark stack. vmStructs names none of them. */
final class G1Tables {
  // A mapper has a vtable and a listener, and then the bounds of its table.
  private static final int MAPPER_LOW = 16;
  private static final int MAPPER_HIGH = 24;

  // The marker has its thread and then the heap. The mark stack is among its first fields.
  private static final int MARKER_HEAP = 8;
  private static final int MARKER_BYTES = 512;
  private static final int CHUNK_WORDS = 1024;
  private static final int CHUNK_BYTES = CHUNK_WORDS * Long.BYTES;

  // From JDK 22, these lie around the stack's greatest number of chunks.
  private static final int FIRST_BUCKET_CHUNKS = -8;
  private static final int BUCKET_COUNT = 16;
  private static final int BUCKETS = 32;
  private static final int MAX_BUCKETS = 32;

  private final VmStructs vm;
  private final VmFlags flags;
  private final Reservations search;
  private final long heap;

  G1Tables(HotSpot hotSpot, Reservations search, long heap) {
    vm = hotSpot.structs();
    flags = hotSpot.flags();
    this.search = search;
    this.heap = heap;
  }

  /** The tables that grow with the heap. The manager of the regions has a mapper for each. */
  RangeSet ofRegions() throws IOException {
    String type =
        vm.has("G1HeapRegionManager::_regions") ? "G1HeapRegionManager" : "HeapRegionManager";
    RangeSet found = RangeSet.EMPTY;
    for (long mapper :
        search.pointers(vm.address(heap, "G1CollectedHeap::_hrm"), vm.sizeOf(type))) {
      if (search.hasVtable(mapper)) {
        found =
            found.union(
                search.of(
                    vm.memory.word(mapper + MAPPER_LOW), vm.memory.word(mapper + MAPPER_HIGH)));
      }
    }
    return found;
  }

  RangeSet markStack() throws IOException {
    for (long marker : search.pointers(heap, vm.sizeOf("G1CollectedHeap"))) {
      if (vm.memory.word(marker + MARKER_HEAP) == heap) {
        RangeSet stack = markStack(marker);
        if (!stack.isEmpty()) {
          return stack;
        }
      }
    }
    return RangeSet.EMPTY;
  }

  private RangeSet markStack(long marker) throws IOException {
    if (vm.has("G1OffsetTableContigSpace::_top")) {
      // JDK 8.
      return search.within(marker, MARKER_BYTES);
    }
    long maxChunks = flags.word("MarkStackSizeMax") / CHUNK_WORDS;
    for (long field = marker; field < marker + MARKER_BYTES; field += Long.BYTES) {
      if (vm.memory.word(field) == maxChunks) {
        long next = vm.memory.word(field + Long.BYTES);
        RangeSet stack =
            search.isPointer(next)
                ? chunks(next, vm.memory.word(field + 2 * Long.BYTES))
                : buckets(field);
        if (!stack.isEmpty()) {
          return stack;
        }
      }
    }
    return RangeSet.EMPTY;
  }

  /** Each bucket after the first is as large as all before it. */
  private RangeSet buckets(long field) throws IOException {
    long first = vm.memory.word(field + FIRST_BUCKET_CHUNKS);
    long count = vm.memory.word(field + BUCKET_COUNT);
    long buckets = vm.memory.word(field + BUCKETS);
    RangeSet found = RangeSet.EMPTY;
    for (int i = 0; search.isPointer(buckets) && count <= MAX_BUCKETS && i < count; i++) {
      long start = vm.memory.word(buckets + (long) i * Long.BYTES);
      found = found.union(chunks(start, first << Math.max(0, i - 1)));
    }
    return found;
  }

  private RangeSet chunks(long start, long count) {
    return search.of(start, start + count * CHUNK_BYTES);
  }
}
