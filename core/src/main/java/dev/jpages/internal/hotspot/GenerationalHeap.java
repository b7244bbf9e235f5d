package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;

/** The contiguous spaces of the Serial, Parallel, CMS and Epsilon collectors. */
final class GenerationalHeap {
  private static final String CONTIGUOUS = "ContiguousSpace";
  private static final String MUTABLE = "MutableSpace";

  private final VmStructs vm;
  private final HeapParts parts;
  private final String spaceType;

  private GenerationalHeap(VmStructs vm, HeapParts parts, String spaceType) {
    this.vm = vm;
    this.parts = parts;
    this.spaceType = spaceType;
  }

  static HeapParts serial(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    GenerationalHeap spaces = new GenerationalHeap(vm, generations(reserved), CONTIGUOUS);
    spaces.addYoung(youngGeneration(vm, heap), "DefNewGeneration");
    String space =
        vm.either("TenuredGeneration::_the_space", "OneContigSpaceCardGeneration::_the_space");
    spaces.add("old", vm.word(oldGeneration(vm, heap), space));
    return spaces.parts;
  }

  static HeapParts parallel(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    GenerationalHeap spaces = new GenerationalHeap(vm, generations(reserved), MUTABLE);
    spaces.addYoung(vm.word(heap, "ParallelScavengeHeap::_young_gen"), "PSYoungGen");
    long old = vm.word(heap, "ParallelScavengeHeap::_old_gen");
    spaces.add("old", vm.word(old, "PSOldGen::_object_space"));
    return spaces.parts;
  }

  static HeapParts cms(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    GenerationalHeap spaces = new GenerationalHeap(vm, generations(reserved), CONTIGUOUS);
    spaces.addYoung(youngGeneration(vm, heap), "DefNewGeneration");
    new CmsSpace(vm, oldGeneration(vm, heap)).addTo(spaces.parts);
    return spaces.parts;
  }

  static HeapParts epsilon(VmStructs vm, long heap, RangeSet reserved) throws IOException {
    GenerationalHeap spaces =
        new GenerationalHeap(vm, new HeapParts(reserved, "allocated"), CONTIGUOUS);
    spaces.add("allocated", vm.word(heap, "EpsilonHeap::_space"));
    return spaces.parts;
  }

  /** Of Serial or CMS. JDK 8 has an array of generations, and JDK 22 dropped GenCollectedHeap. */
  private static long youngGeneration(VmStructs vm, long heap) throws IOException {
    return vm.word(
        heap,
        vm.either(
            "SerialHeap::_young_gen", "GenCollectedHeap::_young_gen", "GenCollectedHeap::_gens"));
  }

  static long oldGeneration(VmStructs vm, long heap) throws IOException {
    return vm.has("GenCollectedHeap::_gens")
        ? vm.memory.word(vm.address(heap, "GenCollectedHeap::_gens") + Long.BYTES)
        : vm.word(heap, vm.either("SerialHeap::_old_gen", "GenCollectedHeap::_old_gen"));
  }

  private static HeapParts generations(RangeSet reserved) {
    return new HeapParts(reserved, "eden", "survivor", "old");
  }

  private void addYoung(long young, String type) throws IOException {
    add("eden", vm.word(young, type + "::_eden_space"));
    add("survivor", vm.word(young, type + "::_from_space"));
    add("survivor", vm.word(young, type + "::_to_space"));
  }

  private void add(String part, long space) throws IOException {
    parts.add(
        part,
        vm.word(space, bound("::_bottom")),
        vm.word(space, spaceType + "::_top"),
        vm.word(space, bound("::_end")));
  }

  /** Older JDKs have the bounds in a superclass. */
  private String bound(String field) throws IOException {
    String superclass = spaceType.equals(MUTABLE) ? "ImmutableSpace" : "Space";
    return vm.either(spaceType + field, superclass + field);
  }
}
