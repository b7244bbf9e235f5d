package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** G1's table of regions. */
final class G1Heap {
  // The bits of a region's tag, the same from JDK 8 to 27. JDK 8's tables do not name them.
  private static final long FREE = 0;
  private static final long EDEN = 2;
  private static final long YOUNG_MASK = 2;
  private static final long HUMONGOUS_MASK = 4;

  // On JDK 8 the tag follows the superclass, a pointer, an index and a byte.
  private static final long JDK8_TAG = 16;

  private G1Heap() {}

  static HeapParts parts(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    // The types got their G1 prefix in JDK 23 and 24. Up to JDK 13 a region is a kind of Space.
    String region = vm.has("G1HeapRegion::_top") ? "G1HeapRegion" : "HeapRegion";
    long size = vm.word(region + "::GrainBytes");
    long bottomOffset = vm.offset(vm.either(region + "::_bottom", "Space::_bottom"));
    long topOffset =
        vm.offset(
            vm.either(
                region + "::_top", "G1ContiguousSpace::_top", "G1OffsetTableContigSpace::_top"));
    long tagOffset = tagOffset(vm, region);
    HeapParts parts = new HeapParts(reserved, "eden", "survivor", "old", "humongous");
    long[] regions = regions(vm, heap);
    for (int i = 0; i < regions.length; i++) {
      long address = regions[i];
      vm.memory.readAhead(regions, i);
      long tag = address == 0 ? FREE : vm.memory.unsigned(address + tagOffset, Integer.BYTES);
      if (tag == FREE) {
        continue;
      }
      long bottom = vm.memory.word(address + bottomOffset);
      if (bottom != reserved.start(0) + i * size) {
        throw HeapParts.moved();
      }
      // On JDK 8 the top of a humongous object's first region is the end of the whole object.
      long top = Math.min(vm.memory.word(address + topOffset), bottom + size);
      parts.add(partOf(tag), bottom, top, bottom + size);
    }
    return parts;
  }

  private static long tagOffset(VmStructs vm, String region) throws CannotMeasure {
    return vm.has(region + "::_type")
        ? vm.offset(region + "::_type")
        : vm.sizeOf("G1OffsetTableContigSpace") + JDK8_TAG;
  }

  private static long[] regions(VmStructs vm, long heap) throws IOException {
    long table =
        vm.address(
            vm.address(heap, "G1CollectedHeap::_hrm"),
            vm.either("G1HeapRegionManager::_regions", "HeapRegionManager::_regions"));
    long slots = vm.word(table, "G1HeapRegionTable::_base");
    long count = vm.word(table, "G1HeapRegionTable::_length");
    long[] regions = new long[VmStructs.bounded(count, HeapParts.MAX_REGIONS, "regions")];
    for (int i = 0; i < regions.length; i++) {
      regions[i] = vm.memory.word(slots + (long) i * Long.BYTES);
    }
    return regions;
  }

  private static String partOf(long tag) {
    if ((tag & YOUNG_MASK) != 0) {
      return tag == EDEN ? "eden" : "survivor";
    }
    return (tag & HUMONGOUS_MASK) != 0 ? "humongous" : "old";
  }
}
