package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ZGC's heap: a shared-memory file, mapped piece by piece, and the page table that says what the
 * pieces hold.
 */
final class ZgcHeap {
  private static final List<String> PAGE_TYPES =
      List.of("small-objects", "medium-objects", "large-objects");

  private final VmStructs vm;
  private final String prefix;
  private final long pageTable;
  private final long slots;
  private final long offsetMask;
  private final long granule;

  ZgcHeap(VmStructs vm, VmFlags flags, long heap) throws IOException {
    this.vm = vm;
    // JDK 21 to 23 hold both collectors, and call the older one X.
    prefix = vm.has("XHeap::_page_table") && !flags.isOn("ZGenerational") ? "X" : "Z";
    long table =
        vm.address(vm.address(heap, prefix + "CollectedHeap::_heap"), prefix + "Heap::_page_table");
    long map =
        vm.address(
            vm.address(table, prefix + "PageTable::_map"), prefix + "GranuleMapForPageTable::_map");
    pageTable = vm.memory.word(map);
    // The tables do not name the size, which is the word before. JDK 25 makes it less than the
    // address range.
    slots = vm.memory.word(map - 8);
    String globals = prefix + "GlobalsForVMStructs::_";
    offsetMask =
        vm.memory.word(
            vm.word(vm.word(globals + "instance_p"), globals + prefix + "AddressOffsetMask"));
    granule = 1L << Math.max(20, vm.constant(prefix + "GranuleSizeShift"));
  }

  /** Every view of the heap's file. */
  static RangeSet mappings(List<Mapping> mappings, @Nullable String directory) {
    // With AllocateHeapAt, or before Linux 3.17, the file is an unnamed one in a directory.
    return RangeSet.of(
        mappings,
        m ->
            m.shared()
                && (m.path().contains("/java_heap.")
                    || m.path().startsWith("/memfd:java_heap")
                    || (directory != null
                        && m.path().startsWith(Path.of(directory, "#").toString()))));
  }

  /** The lowest view, in which the others are counted. */
  RangeSet firstView(RangeSet views) {
    long base = views.start(0) & ~offsetMask;
    return views.intersect(RangeSet.of(base, base + offsetMask + 1));
  }

  RangeSet table() throws CannotMeasure {
    if (slots <= 0 || slots > (offsetMask + 1) / granule) {
      throw new CannotMeasure("unknown JVM layout: ZGC's page table has no size");
    }
    return RangeSet.of(pageTable, pageTable + slots * 8);
  }

  HeapParts parts(RangeSet views) throws IOException {
    RangeSet view = firstView(views);
    long base = view.start(0) & ~offsetMask;
    VmStructs.bounded(view.bytes() / granule, 2 * HeapParts.MAX_REGIONS, "granules");
    // Pages are mapped and unmapped as the JVM runs, so the sampler clips these to the mappings.
    HeapParts parts =
        new HeapParts(RangeSet.of(base, base + offsetMask + 1), PAGE_TYPES.toArray(new String[0]));
    long typeOffset = vm.offset(prefix + "Page::_type");
    long topOffset = vm.offset(prefix + "Page::_top");
    long startOffset =
        vm.offset(prefix + "Page::_virtual") + vm.offset(prefix + "VirtualMemory::_start");
    // The end is a size from JDK 25 on.
    boolean sized = vm.has(prefix + "VirtualMemory::_size");
    long endOffset =
        vm.offset(prefix + "Page::_virtual")
            + vm.offset(prefix + (sized ? "VirtualMemory::_size" : "VirtualMemory::_end"));
    long done = 0;
    int stale = 0;
    int pages = 0;
    // Only the slots of mapped granules: the rest of the table was never touched, and a read would
    // map it.
    for (int i = 0; i < view.count(); i++) {
      for (long offset = view.start(i) - base; offset < view.end(i) - base; offset += granule) {
        long page = offset < done ? 0 : vm.memory.word(pageTable + offset / granule * 8);
        if (page == 0) {
          continue;
        }
        pages++;
        long type = vm.memory.unsigned(page + typeOffset, 1);
        long start = vm.memory.word(page + startOffset);
        long end = vm.memory.word(page + endOffset) + (sized ? start : 0);
        long top = vm.memory.word(page + topOffset);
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
        parts.slackBytes += end - top;
        done = end;
      }
    }
    if (stale > pages / 10) {
      throw HeapParts.moved();
    }
    return parts;
  }
}
