package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.List;

/** Locates the heap, and has the collector's reader say what is in it. */
final class Heap {
  private final HotSpot hotSpot;
  private final VmStructs vm;
  private final Jvm jvm;
  private final long address;

  Heap(HotSpot hotSpot, Jvm jvm) throws IOException {
    this.hotSpot = hotSpot;
    vm = hotSpot.structs();
    this.jvm = jvm;
    address = address(vm);
  }

  /** Of the collector's own object, the {@code CollectedHeap}. */
  static long address(VmStructs vm) throws IOException {
    long address = vm.word("Universe::_collectedHeap");
    if (address == 0) {
      throw new CannotMeasure("the JVM is still starting and has no heap yet; try again");
    }
    return address;
  }

  static CannotMeasure unknownCollector() {
    return new CannotMeasure("jpages does not know this JVM's collector");
  }

  /** Where the heap is. */
  Claim claim(List<Mapping> mappings) throws IOException {
    RangeSet ranges =
        isZgc() ? ZgcHeap.mappings(mappings, jvm.isOn(VmFlags.HEAP_FILE)) : reserved();
    if (ranges.isEmpty() || !ranges.minus(RangeSet.of(mappings, m -> true)).isEmpty()) {
      throw new CannotMeasure(
          "the heap that the JVM's tables name is not mapped: the JVM is starting, or its layout is"
              + " unknown");
    }
    Claim.Builder claim = Claim.builder(Area.HEAP, ranges);
    if (isZgc()) {
      claim.reservedBytes(jvm.number("MaxHeapSize"));
      try {
        claim.heldBytes(new ZgcHeap(hotSpot, address).capacity());
      } catch (CannotMeasure e) {
        claim.unknown("heldBytes", CannotMeasure.reason(e));
      }
    }
    return claim.build();
  }

  /** The claim with what is in use. In a pause, objects are in two places or in none. */
  Claim withUse(Claim claim) throws IOException {
    GcPauses pauses = new GcPauses(vm);
    long mark = pauses.awaitQuiet();
    HeapParts parts = parts(claim.ranges());
    if (pauses.cameSince(mark)) {
      throw HeapParts.moved();
    }
    return parts.addTo(claim);
  }

  static Claim withUnknownUse(Claim claim, String reason) {
    return claim.toBuilder()
        .unknown("inUse", reason)
        .unknown("parts", reason)
        .unknown("usedBytes", reason)
        .build();
  }

  private boolean isZgc() {
    return "ZGC".equals(jvm.gc());
  }

  private RangeSet reserved() throws IOException {
    long region = vm.address(address, "CollectedHeap::_reserved");
    long start = vm.word(region, "MemRegion::_start");
    return RangeSet.of(start, start + vm.word(region, "MemRegion::_word_size") * Long.BYTES);
  }

  private HeapParts parts(RangeSet ranges) throws IOException {
    return switch (String.valueOf(jvm.gc())) {
      case "G1" -> G1Heap.parts(vm, address, ranges);
      case "Serial" -> GenerationalHeap.serial(vm, address, ranges);
      case "Parallel" -> GenerationalHeap.parallel(vm, address, ranges);
      case "CMS" -> GenerationalHeap.cms(vm, address, ranges);
      case "Epsilon" -> GenerationalHeap.epsilon(vm, address, ranges);
      case "Shenandoah" -> ShenandoahHeap.parts(vm, address, ranges);
      case "ZGC" -> new ZgcHeap(hotSpot, address).parts(ranges);
      default -> throw unknownCollector();
    };
  }
}
