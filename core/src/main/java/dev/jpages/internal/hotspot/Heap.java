package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Locates the heap, and has the collector's reader say what is in it. */
final class Heap {
  private static final int ATTEMPTS = 3;

  private final VmStructs vm;
  private final VmFlags flags;
  private final Jvm jvm;
  private final long address;
  private final boolean zgc;

  Heap(VmStructs vm, VmFlags flags, Jvm jvm) throws IOException {
    this.vm = vm;
    this.flags = flags;
    this.jvm = jvm;
    address = vm.word("Universe::_collectedHeap");
    zgc = "ZGC".equals(jvm.gc());
    if (address == 0) {
      throw new CannotMeasure("the JVM is still starting and has no heap yet; try again");
    }
  }

  Claim claim(List<Mapping> mappings) throws IOException {
    RangeSet ranges = zgc ? ZgcHeap.mappings(mappings, flags.heapDirectory()) : reserved();
    if (ranges.isEmpty() || !ranges.minus(RangeSet.of(mappings, m -> true)).isEmpty()) {
      throw new CannotMeasure(
          "the heap that the JVM's tables name is not mapped: the JVM is starting, or its layout is"
              + " unknown");
    }
    Long reserved = zgc ? jvm.number("MaxHeapSize") : null;
    String reason = "";
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        HeapParts parts = parts(ranges);
        Map<String, RangeSet> built = parts.build();
        long used = parts.slackBytes;
        for (RangeSet part : built.values()) {
          used += part.bytes();
        }

        return new Claim(
            Area.HEAP,
            ranges,
            null,
            reserved,
            parts.committedBytes,
            used,
            built,
            null,
            List.of(),
            Map.of());
      } catch (IOException e) {
        reason = CannotMeasure.reason(e);
        vm.memory.forget();
      }
    }
    return new Claim(
        Area.HEAP,
        ranges,
        null,
        reserved,
        null,
        null,
        null,
        null,
        List.of(),
        new TreeMap<>(Map.of("usedBytes", reason, "inUse", reason, "parts", reason)));
  }

  private RangeSet reserved() throws IOException {
    long region = vm.address(address, "CollectedHeap::_reserved");
    long start = vm.word(region, "MemRegion::_start");
    return RangeSet.of(start, start + vm.word(region, "MemRegion::_word_size") * 8);
  }

  private HeapParts parts(RangeSet ranges) throws IOException {
    if (jvm.feature() < 17) {
      throw new CannotMeasure("the collector's tables are read on JDK 17 and later");
    }
    return switch (String.valueOf(jvm.gc())) {
      case "G1" -> G1Heap.parts(vm, address, ranges);
      case "Serial" -> GenerationalHeap.serial(vm, address, ranges);
      case "Parallel" -> GenerationalHeap.parallel(vm, address, ranges);
      case "Shenandoah" -> ShenandoahHeap.parts(vm, address, ranges);
      case "ZGC" -> new ZgcHeap(vm, flags, address).parts(ranges);
      default ->
          throw new CannotMeasure(
              "jpages does not read the tables of the " + jvm.gc() + " collector");
    };
  }

  /** Whether the world is stopped for a collection. */
  boolean isCollecting() throws IOException {
    return vm.memory.unsigned(
            vm.address(
                address,
                vm.either("CollectedHeap::_is_stw_gc_active", "CollectedHeap::_is_gc_active")),
            1)
        != 0;
  }

  /**
   * The collector's side tables, as far as vmStructs names them: the card table, or ZGC's page
   * table.
   */
  RangeSet tables() throws IOException {
    if (zgc) {
      return new ZgcHeap(vm, flags, address).table();
    }
    if (jvm.gc() == null || List.of("Shenandoah", "Epsilon").contains(jvm.gc())) {
      throw new CannotMeasure(
          "the JVM does not say where this collector's tables are; they count as native");
    }
    // On JDK 8 the barrier set is the card table.
    boolean old = vm.has("CardTableModRefBS::_byte_map");
    String type = old ? "CardTableModRefBS" : "CardTable";
    long table =
        old
            ? vm.word(address, "CollectedHeap::_barrier_set")
            : vm.word(vm.word("BarrierSet::_barrier_set"), "CardTableBarrierSet::_card_table");
    long start = vm.word(table, type + "::_byte_map");
    return RangeSet.of(start, start + vm.word(table, type + "::_byte_map_size"));
  }
}
