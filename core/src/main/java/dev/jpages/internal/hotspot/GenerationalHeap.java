package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** The contiguous spaces of the Serial and Parallel collectors. */
final class GenerationalHeap {
  private final VmStructs vm;
  private final HeapParts parts;
  private final String bounds;
  private final String top;

  private GenerationalHeap(VmStructs vm, RangeSet reserved, String bounds, String top) {
    this.vm = vm;
    this.bounds = bounds;
    this.top = top;
    parts = new HeapParts(reserved, "eden", "survivor", "old");
  }

  static HeapParts serial(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    // JDK 22 and 23 folded GenCollectedHeap and Space into their subclasses.
    String owner = vm.has("SerialHeap::_young_gen") ? "SerialHeap" : "GenCollectedHeap";
    return new GenerationalHeap(
            vm,
            reserved,
            vm.has("Space::_bottom") ? "Space" : "ContiguousSpace",
            "ContiguousSpace::_top")
        .read(
            vm.word(heap, owner + "::_young_gen"),
            "DefNewGeneration",
            vm.word(vm.word(heap, owner + "::_old_gen"), "TenuredGeneration::_the_space"));
  }

  static HeapParts parallel(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    return new GenerationalHeap(vm, reserved, "MutableSpace", "MutableSpace::_top")
        .read(
            vm.word(heap, "ParallelScavengeHeap::_young_gen"),
            "PSYoungGen",
            vm.word(vm.word(heap, "ParallelScavengeHeap::_old_gen"), "PSOldGen::_object_space"));
  }

  private HeapParts read(long young, String youngType, long old) throws IOException {
    parts.committedBytes =
        add("eden", vm.word(young, youngType + "::_eden_space"))
            + add("survivor", vm.word(young, youngType + "::_from_space"))
            + add("old", old);
    // Empty between collections, and so not counted as committed.
    add("survivor", vm.word(young, youngType + "::_to_space"));
    return parts;
  }

  private long add(String part, long space) throws IOException {
    long bottom = vm.word(space, bounds + "::_bottom");
    long end = vm.word(space, bounds + "::_end");
    parts.add(part, bottom, vm.word(space, top), end);
    return end - bottom;
  }
}
