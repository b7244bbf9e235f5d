package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * ZGC's heap: a shared-memory file, mapped piece by piece, and the page table that says what the
 * pieces hold.
 */
final class ZgcHeap {
  private static final List<String> PAGE_TYPES =
      List.of("small-objects", "medium-objects", "large-objects");

  private static final int PER_NUMA_STRIDE = 4096;
  private static final int MAX_NUMA_NODES = 1024;
  private static final long MARK_STACK_STEP = 32 << 20;

  // Up to JDK 12, the lowest bit of a slot says that its page is being relocated.
  private static final long RELOCATING = 1;

  /** An array with a slot for each granule. */
  record Table(long slots, long start) {}

  final long offsetMask;
  final long granule;
  final String prefix;
  private final VmStructs vm;
  private final long heap;
  private final long pageTableObject;
  private final long pageTable;
  private final long slots;

  ZgcHeap(HotSpot hotSpot, long collectedHeap) throws IOException {
    vm = hotSpot.structs();
    // JDK 21 to 23 hold both collectors, and call the older one X.
    prefix = vm.has("XHeap::_page_table") && !hotSpot.flags().isOn("ZGenerational") ? "X" : "Z";
    heap = vm.address(collectedHeap, prefix + "CollectedHeap::_heap");
    pageTableObject =
        vm.address(heap, vm.either(prefix + "Heap::_page_table", "ZHeap::_pagetable"));
    long map = vm.address(pageTableObject, prefix + "PageTable::_map");
    if (vm.has("ZAddressRangeMapForPageTable::_map")) {
      // JDK 11 and 12 have one size of address space.
      offsetMask = vm.constant("ZAddressOffsetMask");
      granule = 1L << vm.constant("ZPageSizeMinShift");
      pageTable = vm.memory.word(map);
      slots = (offsetMask + 1) / granule;
      return;
    }
    offsetMask = vm.memory.word(global("AddressOffsetMask"));
    granule = 1L << Math.max(20, vm.constant(prefix + "GranuleSizeShift"));
    long array = vm.address(map, prefix + "GranuleMapForPageTable::_map");
    pageTable = vm.memory.word(array);
    // The tables do not name the size, which is the word before. JDK 25 makes it less than the
    // address range.
    slots = vm.memory.word(array - Long.BYTES);
  }

  /** The address of one of ZGC's global variables, by its name after the Z. */
  long global(String name) throws IOException {
    String globals = prefix + "GlobalsForVMStructs::_";
    return vm.word(vm.word(globals + "instance_p"), globals + prefix + name);
  }

  /**
   * Every view of the heap's file. With {@code AllocateHeapAt}, or before Linux 3.17, that is a
   * deleted or unnamed file, in a directory that the flag may name through a link.
   */
  static RangeSet mappings(List<Mapping> mappings, boolean inDirectory) {
    RangeSet.Builder views = new RangeSet.Builder();
    for (Mapping mapping : mappings) {
      String name = mapping.path().substring(mapping.path().lastIndexOf('/') + 1);
      boolean isHeap =
          name.startsWith("java_heap.")
              || name.startsWith("memfd:java_heap")
              || (inDirectory && name.startsWith("#") && name.endsWith(" (deleted)"));
      if (isHeap && mapping.shared()) {
        views.add(mapping.start(), mapping.end());
      }
    }
    return views.build();
  }

  /** What ZGC has allocated in its file, which is often more than it has touched. */
  long capacity() throws IOException {
    long allocator = vm.address(heap, prefix + "Heap::_page_allocator");
    if (vm.has("ZPartition::_capacity")) {
      // From JDK 25, one for each NUMA node.
      long partitions = vm.address(allocator, "ZPageAllocator::_partitions");
      long first = vm.word(partitions, "ZPerNUMAZPartition::_addr");
      int count = VmStructs.bounded(vm.int32(0, "ZNUMA::_count"), MAX_NUMA_NODES, "NUMA nodes");
      long sum = 0;
      for (long node = 0; node < count; node++) {
        sum += vm.word(first + node * PER_NUMA_STRIDE, "ZPartition::_capacity");
      }
      return sum;
    }
    return vm.has("ZPageAllocator::_physical")
        ? vm.word(
            vm.address(allocator, "ZPageAllocator::_physical"), "ZPhysicalMemoryManager::_capacity")
        : vm.word(allocator, prefix + "PageAllocator::_capacity");
  }

  /** The page table, the forwarding tables and, up to JDK 24, the mark stacks. */
  RangeSet tables(Reservations search) throws IOException {
    RangeSet found = search.of(pageTable, pageTable + slots * Long.BYTES);
    for (Table table : forwardingTables()) {
      found = found.union(search.of(table.start(), table.start() + table.slots() * Long.BYTES));
    }
    for (long field = heap; field < heap + vm.sizeOf(prefix + "Heap"); field += Long.BYTES) {
      // A stack's space is a start, a top and an end, and grows in steps.
      long start = vm.memory.word(field);
      long top = vm.memory.word(field + Long.BYTES);
      long end = vm.memory.word(field + 2 * Long.BYTES);
      if (start <= top && top <= end && (end - start) % MARK_STACK_STEP == 0) {
        found = found.union(search.of(start, end));
      }
    }
    return found;
  }

  /**
   * Where relocated objects went: one table, or that of the young and then of the old generation.
   * JDK 11 has none.
   */
  List<Table> forwardingTables() throws IOException {
    String single = prefix + "Heap::_forwarding_table";
    if (vm.has(single)) {
      return List.of(tableAt(vm.address(heap, single)));
    }
    // A generation, which the tables do not name, points to the page table just before its own.
    // The old one comes first.
    List<Table> tables = new ArrayList<>();
    for (long field = heap; field < heap + vm.sizeOf("ZHeap"); field += Long.BYTES) {
      if (vm.memory.word(field) == pageTableObject) {
        Table table = tableAt(field + Long.BYTES);
        if (table.slots() > 0 && table.slots() <= slots) {
          tables.add(0, table);
        }
      }
    }
    return tables;
  }

  private Table tableAt(long map) throws IOException {
    return new Table(vm.memory.word(map), vm.memory.word(map + Long.BYTES));
  }

  /** The page that holds this offset, or 0. */
  private long pageAt(long offset) throws IOException {
    return vm.memory.word(pageTable + offset / granule * Long.BYTES) & ~RELOCATING;
  }

  HeapParts parts(RangeSet views) throws IOException {
    // The other views are counted in the lowest.
    long base = views.start(0) & ~offsetMask;
    RangeSet addresses = RangeSet.of(base, base + offsetMask + 1);
    RangeSet view = views.intersect(addresses);
    VmStructs.bounded(view.bytes() / granule, 2 * HeapParts.MAX_REGIONS, "granules");
    // Pages are mapped and unmapped as the JVM runs, so the sampler clips these to the mappings.
    HeapParts parts = new HeapParts(addresses, PAGE_TYPES.toArray(new String[0]));
    long typeOffset = vm.offset(prefix + "Page::_type");
    long rangeOffset = vm.offset(prefix + "Page::_virtual");
    // A range is a start and an end, or from JDK 25 a size. The top follows it.
    boolean sized = vm.has(prefix + "VirtualMemory::_size");
    long done = 0;
    int stale = 0;
    int pages = 0;
    for (int i = 0; i < view.count(); i++) {
      for (long offset = view.start(i) - base; offset < view.end(i) - base; offset += granule) {
        long page = offset < done ? 0 : pageAt(offset);
        if (page == 0) {
          continue;
        }
        pages++;
        long type = vm.memory.unsigned(page + typeOffset, 1);
        long start = vm.memory.word(page + rangeOffset);
        long end = vm.memory.word(page + rangeOffset + Long.BYTES) + (sized ? start : 0);
        long top = vm.memory.word(page + rangeOffset + 2 * Long.BYTES);
        if (type >= PAGE_TYPES.size()
            || start != offset
            || top < start
            || top > end
            || end > offsetMask + 1) {
          // The page was freed after its slot was read.
          stale++;
          continue;
        }
        parts.add(PAGE_TYPES.get((int) type), base + start, base + top, base + end);
        parts.addUsed(end - top);
        done = end;
      }
    }
    if (stale > pages / 10) {
      throw HeapParts.moved();
    }
    return parts;
  }
}
