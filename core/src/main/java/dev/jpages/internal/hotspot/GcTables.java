package dev.jpages.internal.hotspot;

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
  private static final int OFFSET_TABLE_BYTES = 64;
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
    ParallelTables tables = new ParallelTables(hotSpot, search, heap);
    addCardTable();
    add("offset table", tables.offsetTable());
    add("bitmap", tables.ofCompaction());
  }

  private void addShenandoah() throws IOException {
    ShenandoahTables tables = new ShenandoahTables(hotSpot, search, heap);
    add("bitmaps", tables.bitmaps(heapRanges.bytes()));
    add("regions", tables.regions());
    if (tables.hasCardTables()) {
      add("card tables", tables.cardTables(heapRanges.start(0)));
    }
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
