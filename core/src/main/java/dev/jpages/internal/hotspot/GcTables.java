package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the collector maps beside the heap: card and offset tables, bitmaps and mark stacks. What it
 * takes from malloc, such as G1's remembered sets, is native memory.
 */
final class GcTables {
  private static final String PARALLEL_BITMAP = "_ZN17PSParallelCompact12_mark_bitmapE";
  private static final String PARALLEL_SUMMARY = "_ZN17PSParallelCompact13_summary_dataE";

  // The pointers to the virtual spaces are among the first fields of these objects.
  private static final int PARALLEL_HEAD_BYTES = 144;
  private static final int START_ARRAY_HEAD_BYTES = 32;
  private static final int OFFSET_TABLE_BYTES = 64;

  private static final long LARGE_PAGE = 2 << 20;
  private static final int FIRST_JDK_WITH_LAZY_MARK_STACK = 27;

  private final HotSpot hotSpot;
  private final VmStructs vm;
  private final Reservations search;
  private final long heap;
  private final RangeSet heapRanges;
  private final List<String> notFound = new ArrayList<>();
  private RangeSet found = RangeSet.EMPTY;

  GcTables(HotSpot hotSpot, Reservations search, RangeSet heapRanges) throws IOException {
    this.hotSpot = hotSpot;
    vm = hotSpot.structs();
    this.search = search;
    heap = Heap.address(vm);
    this.heapRanges = heapRanges;
  }

  Claim claim(Jvm jvm) throws IOException {
    switch (String.valueOf(jvm.gc())) {
      case "G1" -> addG1(jvm.feature());
      case "Serial" -> addSerial();
      case "Parallel" -> addParallel();
      case "CMS" -> addCms();
      case "Shenandoah" -> addShenandoah();
      case "ZGC" -> add("page table", new ZgcHeap(hotSpot, heap).tables(search));
      case "Epsilon" -> {}
      default -> throw Heap.unknownCollector();
    }
    Claim claim = Claim.of(Area.GC_TABLES, found);
    if (notFound.isEmpty()) {
      return claim;
    }
    String reason =
        "the collector's "
            + String.join(" and ", notFound)
            + " could not be told from native memory";
    return Claims.atLeast(claim, reason);
  }

  private void add(String table, RangeSet ranges) {
    found = found.union(ranges);
    if (ranges.isEmpty()) {
      notFound.add(table);
    }
  }

  private void addG1(int feature) throws IOException {
    G1Tables tables = new G1Tables(hotSpot, search, heap);
    addCardTable();
    add("bitmaps", tables.ofRegions());
    RangeSet stack = tables.markStack();
    if (feature < FIRST_JDK_WITH_LAZY_MARK_STACK || !stack.isEmpty()) {
      add("mark stack", stack);
    }
  }

  private void addSerial() throws IOException {
    long old = GenerationalHeap.oldGeneration(vm, heap);
    long offsets = vm.word(old, vm.either("TenuredGeneration::_bts", "CardGeneration::_bts"));
    addCardTable();
    add("offset table", search.within(offsets, OFFSET_TABLE_BYTES));
  }

  private void addCms() throws IOException {
    addSerial();
    long space =
        vm.word(
            GenerationalHeap.oldGeneration(vm, heap), "ConcurrentMarkSweepGeneration::_cmsSpace");
    long collector = vm.word(space, "CompactibleFreeListSpace::_collector");
    add("bitmaps", search.within(collector, vm.sizeOf("CMSCollector")));
  }

  private void addParallel() throws IOException {
    addCardTable();
    add("offset table", parallelOffsetTable());
    SymbolTable symbols = hotSpot.symbols();
    try {
      symbols.search(List.of(PARALLEL_BITMAP, PARALLEL_SUMMARY));
      add("bitmap", spacesBehind(symbols.address(PARALLEL_BITMAP), PARALLEL_HEAD_BYTES));
      add("summary", spacesBehind(symbols.address(PARALLEL_SUMMARY), PARALLEL_HEAD_BYTES));
    } catch (CannotMeasure stripped) {
      notFound.add("bitmap (libjvm.so has no symbol for it)");
    }
  }

  /** Its space is a field of the old generation up to JDK 24, and then moved out in steps. */
  private RangeSet parallelOffsetTable() throws IOException {
    long old = vm.word(heap, "ParallelScavengeHeap::_old_gen");
    long size = vm.sizeOf("PSOldGen");
    RangeSet table = search.within(old, size).union(spacesBehind(old, size));
    for (long object : table.isEmpty() ? search.pointers(old, size) : List.<Long>of()) {
      table = table.union(spacesBehind(object, START_ARRAY_HEAD_BYTES));
    }
    return table;
  }

  private RangeSet spacesBehind(long object, long size) throws IOException {
    RangeSet spaces = RangeSet.EMPTY;
    for (long space : search.pointers(object, size)) {
      spaces =
          spaces.union(search.spaceAt(vm.address(space, "PSVirtualSpace::_reserved_low_addr")));
    }
    return spaces;
  }

  private void addShenandoah() throws IOException {
    add("bitmaps", shenandoahBitmaps());
    long regions = vm.word(heap, "ShenandoahHeap::_regions");
    long last = regions + (vm.word(heap, "ShenandoahHeap::_num_regions") - 1) * Long.BYTES;
    long end = vm.memory.word(last) + vm.sizeOf("ShenandoahHeapRegion");
    add("regions", search.of(vm.memory.word(regions), end));
    if ("generational".equals(hotSpot.flags().text("ShenandoahGCMode"))) {
      add("card tables", shenandoahCardTables());
    }
  }

  /** Each is a start and a size in words, with one or two bits for each word of the heap. */
  private RangeSet shenandoahBitmaps() throws IOException {
    long oneBitEach = heapRanges.bytes() / Math.max(Long.SIZE, objectAlignmentBits());
    long most = 2 * heapRanges.bytes() / Long.SIZE + LARGE_PAGE;
    RangeSet bitmaps = RangeSet.EMPTY;
    long end = heap + vm.sizeOf("ShenandoahHeap") - Long.BYTES;
    for (long field = heap; field < end; field += Long.BYTES) {
      long start = vm.memory.word(field);
      long words = vm.memory.word(field + Long.BYTES);
      if (words >= oneBitEach / Long.BYTES && words <= most / Long.BYTES) {
        bitmaps = bitmaps.union(search.of(start, start + words * Long.BYTES));
      }
    }
    return bitmaps;
  }

  private long objectAlignmentBits() throws IOException {
    return (long) hotSpot.flags().int32("ObjectAlignmentInBytes") * Byte.SIZE;
  }

  /** The barrier set has a card table with two maps, which follow the fields of any card table. */
  private RangeSet shenandoahCardTables() throws IOException {
    long barriers = vm.word("BarrierSet::_barrier_set");
    for (long table : search.pointers(barriers, 2 * vm.sizeOf("BarrierSet"))) {
      if (vm.word(table, "CardTable::_whole_heap") == heapRanges.start(0)) {
        long size = vm.word(table, "CardTable::_byte_map_size");
        long read = vm.memory.word(table + vm.sizeOf("CardTable"));
        long written = vm.memory.word(table + vm.sizeOf("CardTable") + Long.BYTES);
        return search.of(read, read + size).union(search.of(written, written + size));
      }
    }
    return RangeSet.EMPTY;
  }

  private void addCardTable() throws IOException {
    // On JDK 8 the barrier set is the card table.
    boolean old = vm.has("CardTableModRefBS::_byte_map");
    String type = old ? "CardTableModRefBS" : "CardTable";
    long table =
        old
            ? vm.word(heap, "CollectedHeap::_barrier_set")
            : vm.word(vm.word("BarrierSet::_barrier_set"), "CardTableBarrierSet::_card_table");
    long start = vm.word(table, type + "::_byte_map");
    add("card table", search.of(start, start + vm.word(table, type + "::_byte_map_size")));
  }
}
