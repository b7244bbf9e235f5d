package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Shenandoah's array of regions. */
final class ShenandoahHeap {
  private static final String REGION = "ShenandoahHeapRegion::";

  private ShenandoahHeap() {}

  static HeapParts parts(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    Map<Long, String> partOfState = new HashMap<>();
    for (String state : List.of("_regular", "_pinned")) {
      partOfState.put(vm.constant(REGION + state), "regular");
    }
    for (String state : List.of("_humongous_start", "_humongous_cont", "_pinned_humongous_start")) {
      partOfState.put(vm.constant(REGION + state), "humongous");
    }
    for (String state : List.of("_cset", "_pinned_cset")) {
      partOfState.put(vm.constant(REGION + state), "collection-set");
    }
    long slots = vm.word(heap, "ShenandoahHeap::_regions");
    int count =
        VmStructs.bounded(
            vm.word(heap, "ShenandoahHeap::_num_regions"), HeapParts.MAX_REGIONS, "regions");
    long size = vm.word(REGION + "RegionSizeBytes");
    HeapParts parts = new HeapParts(reserved, "regular", "humongous", "collection-set");
    for (int i = 0; i < count; i++) {
      long region = vm.memory.word(slots + i * 8L);
      String part = partOfState.get(vm.int32(region, REGION + "_state"));
      if (part != null) {
        long bottom = vm.word(region, REGION + "_bottom");
        if (bottom != reserved.start(0) + i * size) {
          throw HeapParts.moved();
        }
        parts.add(part, bottom, vm.word(region, REGION + "_top"), bottom + size);
      }
    }
    return parts;
  }
}
