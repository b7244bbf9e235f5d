package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** Shenandoah's bitmaps, its records of regions and, with generations, its card tables. */
final class ShenandoahTables {
  private static final long LARGE_PAGE = 2 << 20;

  private final VmStructs vm;
  private final VmFlags flags;
  private final Reservations search;
  private final long heap;

  ShenandoahTables(HotSpot hotSpot, Reservations search, long heap) {
    vm = hotSpot.structs();
    flags = hotSpot.flags();
    this.search = search;
    this.heap = heap;
  }

  /** Each is a start and a size in words, with one or two bits for each place of an object. */
  RangeSet bitmaps(long heapBytes) throws IOException {
    long least =
        heapBytes / Math.max(Long.BYTES, flags.int32("ObjectAlignmentInBytes")) / Byte.SIZE;
    long most = 2 * least + LARGE_PAGE;
    RangeSet bitmaps = RangeSet.EMPTY;
    long end = heap + vm.sizeOf("ShenandoahHeap") - Long.BYTES;
    for (long field = heap; field < end; field += Long.BYTES) {
      long start = vm.memory.word(field);
      long words = vm.memory.word(field + Long.BYTES);
      if (words >= least / Long.BYTES && words <= most / Long.BYTES) {
        bitmaps = bitmaps.union(search.of(start, start + words * Long.BYTES));
      }
    }
    return bitmaps;
  }

  RangeSet regions() throws IOException {
    long first = vm.word(heap, "ShenandoahHeap::_regions");
    long last = first + (vm.word(heap, "ShenandoahHeap::_num_regions") - 1) * Long.BYTES;
    return search.of(
        vm.memory.word(first), vm.memory.word(last) + vm.sizeOf("ShenandoahHeapRegion"));
  }

  boolean hasCardTables() throws IOException {
    return "generational".equals(flags.text("ShenandoahGCMode"));
  }

  /** The barrier set has a card table with two maps, which follow the fields of any card table. */
  RangeSet cardTables(long heapStart) throws IOException {
    long barriers = vm.word("BarrierSet::_barrier_set");
    for (long table : search.pointers(barriers, 2 * vm.sizeOf("BarrierSet"))) {
      if (vm.word(table, "CardTable::_whole_heap") == heapStart) {
        long size = vm.word(table, "CardTable::_byte_map_size");
        long read = vm.memory.word(table + vm.sizeOf("CardTable"));
        long written = vm.memory.word(table + vm.sizeOf("CardTable") + Long.BYTES);
        return search.of(read, read + size).union(search.of(written, written + size));
      }
    }
    return RangeSet.EMPTY;
  }
}
