package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** G1's table of regions. */
final class G1Heap {
  private G1Heap() {}

  static HeapParts parts(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    // The types got their G1 prefix in JDK 23 and 24.
    String region = vm.has("G1HeapRegion::_top") ? "G1HeapRegion" : "HeapRegion";
    String type = vm.has("G1HeapRegionType::_tag") ? "G1HeapRegionType" : "HeapRegionType";
    long table =
        vm.address(
            vm.address(heap, "G1CollectedHeap::_hrm"),
            vm.either("G1HeapRegionManager::_regions", "HeapRegionManager::_regions"));
    long slots = vm.word(table, "G1HeapRegionTable::_base");
    int count =
        VmStructs.bounded(
            vm.word(table, "G1HeapRegionTable::_length"), HeapParts.MAX_REGIONS, "regions");
    long size = vm.word(region + "::GrainBytes");
    long bottomOffset = vm.offset(region + "::_bottom");
    long topOffset = vm.offset(region + "::_top");
    long tagOffset = vm.offset(region + "::_type") + vm.offset(type + "::_tag");
    long free = vm.constant(type + "::FreeTag");
    long eden = vm.constant(type + "::EdenTag");
    long young = vm.constant(type + "::YoungMask");
    long humongous = vm.constant(type + "::HumongousMask");
    HeapParts parts = new HeapParts(reserved, "eden", "survivor", "old", "humongous");
    long[] regions = new long[count];
    for (int i = 0; i < count; i++) {
      regions[i] = vm.memory.word(slots + i * 8L);
    }
    for (int i = 0; i < count; i++) {
      long address = regions[i];
      vm.memory.readAhead(regions, i);
      long tag = address == 0 ? free : vm.memory.unsigned(address + tagOffset, 4);
      if (tag == free) {
        continue;
      }
      long bottom = vm.memory.word(address + bottomOffset);
      if (bottom != reserved.start(0) + i * size) {
        throw HeapParts.moved();
      }
      String part =
          tag == eden
              ? "eden"
              : (tag & young) != 0 ? "survivor" : (tag & humongous) != 0 ? "humongous" : "old";
      parts.add(part, bottom, vm.memory.word(address + topOffset), bottom + size);
    }
    return parts;
  }
}
