package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.List;

/** The Parallel collector's offset table, and the bitmap and summary of its full collections. */
final class ParallelTables {
  private static final List<String> COMPACTION =
      List.of("_ZN17PSParallelCompact12_mark_bitmapE", "_ZN17PSParallelCompact13_summary_dataE");

  // The pointers to the virtual spaces are among the first fields of these objects.
  private static final int COMPACTION_HEAD_BYTES = 144;
  private static final int START_ARRAY_HEAD_BYTES = 32;

  private final VmStructs vm;
  private final SymbolTable symbols;
  private final Reservations search;
  private final long heap;

  ParallelTables(HotSpot hotSpot, Reservations search, long heap) {
    vm = hotSpot.structs();
    symbols = hotSpot.symbols();
    this.search = search;
    this.heap = heap;
  }

  /** Older JDKs have its space in the old generation's object, and newer ones behind pointers. */
  RangeSet offsetTable() throws IOException {
    long old = vm.word(heap, "ParallelScavengeHeap::_old_gen");
    long size = vm.sizeOf("PSOldGen");
    RangeSet table = search.within(old, size).union(spacesBehind(old, size));
    if (table.isEmpty()) {
      for (long object : search.pointers(old, size)) {
        table = table.union(spacesBehind(object, START_ARRAY_HEAD_BYTES));
      }
    }
    return table;
  }

  /** Nothing if libjvm.so is stripped, since only its symbols lead to them. */
  RangeSet ofCompaction() throws IOException {
    RangeSet found = RangeSet.EMPTY;
    try {
      symbols.search(COMPACTION);
      for (String name : COMPACTION) {
        found = found.union(spacesBehind(symbols.address(name), COMPACTION_HEAD_BYTES));
      }
    } catch (CannotMeasure stripped) {
      return RangeSet.EMPTY;
    }
    return found;
  }

  private RangeSet spacesBehind(long object, long size) throws IOException {
    RangeSet spaces = RangeSet.EMPTY;
    for (long space : search.pointers(object, size)) {
      long bounds = vm.address(space, "PSVirtualSpace::_reserved_low_addr");
      spaces = spaces.union(search.spaceAt(bounds));
    }
    return spaces;
  }
}
