package dev.jpages.internal.room;

import dev.jpages.internal.hotspot.HotSpot;
import dev.jpages.internal.hotspot.VmStructs;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.Map;

/** How full the heap is, from the collector's own tables. */
final class TableHeapUse {
  private static final long Z_PAGE_BYTES = 2 << 20;

  private TableHeapUse() {}

  static HeapUse ofSpaces(HotSpot vm, Jvm jvm) throws IOException {
    VmStructs structs = vm.structs();
    boolean serial = "Serial".equals(jvm.gc());
    long heap = structs.word("Universe::_collectedHeap");
    long young =
        structs.word(
            heap,
            serial
                ? structs.either("SerialHeap::_young_gen", "GenCollectedHeap::_young_gen")
                : "ParallelScavengeHeap::_young_gen");
    long old =
        structs.word(
            heap,
            serial
                ? structs.either("SerialHeap::_old_gen", "GenCollectedHeap::_old_gen")
                : "ParallelScavengeHeap::_old_gen");
    String youngType = serial ? "DefNewGeneration" : "PSYoungGen";
    Space eden = Space.read(structs, serial, structs.word(young, youngType + "::_eden_space"));
    Space survivor = Space.read(structs, serial, structs.word(young, youngType + "::_from_space"));
    Space tenured =
        Space.read(
            structs,
            serial,
            structs.word(
                old, serial ? "TenuredGeneration::_the_space" : "PSOldGen::_object_space"));
    // Serial grows the old space as it promotes. Parallel would first make a full collection.
    long oldSize =
        serial ? vm.flags().word("MaxHeapSize") - vm.flags().word("MaxNewSize") : tenured.size();
    return new HeapUse.Spaces(eden.size(), eden.used(), survivor.used(), oldSize - tenured.used());
  }

  static HeapUse ofRegions(HotSpot vm, Jvm jvm, Claim heap) throws IOException {
    Map<String, RangeSet> parts = heap.parts();
    if (parts == null || heap.usedBytes() == null) {
      throw new CannotMeasure(heap.unknown().getOrDefault("usedBytes", "its use is unknown"));
    }
    String collector = String.valueOf(jvm.gc());
    long region =
        switch (collector) {
          case "G1" -> Long.highestOneBit(vm.flags().word("G1HeapRegionSize"));
          case "Shenandoah" -> vm.structs().word("ShenandoahHeapRegion::RegionSizeBytes");
          case "ZGC" -> Z_PAGE_BYTES;
          default -> 1;
        };
    // Nothing is allocated in the rest of a humongous object's region, so half of a full heap can
    // look free.
    RangeSet taken = RangeSet.EMPTY;
    for (RangeSet part : parts.values()) {
      taken = taken.union(part.widenedTo(region));
    }
    long young = collector.equals("G1") ? parts.getOrDefault("eden", RangeSet.EMPTY).bytes() : 0;
    return new HeapUse.Regions(
        collector,
        vm.flags().word("MaxHeapSize"),
        Math.max(taken.bytes(), heap.usedBytes()),
        young,
        region);
  }

  private record Space(long size, long used) {
    static Space read(VmStructs structs, boolean serial, long address) throws IOException {
      String type = serial ? "ContiguousSpace" : "MutableSpace";
      // JDK 23 folded Space into its subclass.
      String bounds = structs.has(type + "::_bottom") ? type : "Space";
      long bottom = structs.word(address, bounds + "::_bottom");
      return new Space(
          structs.word(address, bounds + "::_end") - bottom,
          structs.word(address, type + "::_top") - bottom);
    }
  }
}
