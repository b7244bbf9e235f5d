package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds each area of one JVM to a layout, or the reason why it could not be located. */
final class Areas {
  private final HotSpot hotSpot;
  private final VmStructs vm;

  // These remember the classes that they have seen, so that a later sample reads only new ones.
  private @Nullable Metaspace metaspace;
  private @Nullable JavaObjects objects;

  Areas(HotSpot hotSpot) {
    this.hotSpot = hotSpot;
    vm = hotSpot.structs();
  }

  Layout add(String area, Layout layout, List<Mapping> mappings) {
    try {
      return switch (area) {
        case Area.HEAP -> addHeap(layout, mappings);
        case Area.CODE_CACHE -> layout.with(codeCache(mappings));
        case Area.GC_TABLES -> layout.with(gcTables(layout, mappings));
        case Area.THREAD_STACKS -> layout.with(ThreadStacks.claim(vm, mappings));
        case Area.METASPACE -> layout.with(Claim.of(area, metaspace(layout.jvm(), mappings)));
        default -> throw new IllegalArgumentException(area);
      };
    } catch (IOException e) {
      return after(e, layout.without(area, CannotMeasure.reason(e)));
    }
  }

  Layout addListedBuffers(Layout layout) {
    try {
      return new BufferWalk(objects(layout.jvm())).addTo(layout);
    } catch (IOException e) {
      return after(e, layout.withoutBuffers(CannotMeasure.reason(e)));
    }
  }

  Layout addUnlistedBuffers(Layout layout) {
    Claim listed = layout.claim(Area.DIRECT_BUFFERS);
    if (listed == null) {
      return layout;
    }
    try {
      Jvm jvm = layout.jvm();
      return layout.with(new UnlistedBuffers(objects(jvm), jvm.feature()).addTo(listed));
    } catch (IOException e) {
      return after(e, layout.with(Claims.atLeast(listed, CannotMeasure.reason(e))));
    }
  }

  private JavaObjects objects(Jvm jvm) throws IOException {
    if (objects == null) {
      objects = new JavaObjects(hotSpot, jvm);
    }
    return objects;
  }

  private static Layout after(IOException failure, Layout layout) {
    return failure instanceof Disturbed ? layout.asDisturbed() : layout;
  }

  private Layout addHeap(Layout layout, List<Mapping> mappings) throws IOException {
    Heap heap;
    Claim claim;
    // A heap in swap is what a report must be able to tell of.
    vm.memory.allowSwapIn(true);
    try {
      heap = new Heap(hotSpot, layout.jvm());
      claim = heap.claim(mappings);
    } finally {
      vm.memory.allowSwapIn(false);
    }
    try {
      return layout.with(heap.withUse(claim));
    } catch (IOException e) {
      return after(e, layout.with(Heap.withUnknownUse(claim, CannotMeasure.reason(e))));
    }
  }

  private Claim codeCache(List<Mapping> mappings) throws IOException {
    RangeSet ranges =
        vm.has("CodeCache::_low_bound")
            ? RangeSet.of(vm.word("CodeCache::_low_bound"), vm.word("CodeCache::_high_bound"))
            : vm.reserved(vm.address(vm.word("CodeCache::_heap"), "CodeHeap::_memory"));
    if (ranges.isEmpty() || !ranges.minus(RangeSet.of(mappings, m -> true)).isEmpty()) {
      throw new CannotMeasure("the range that the JVM's tables name is not mapped");
    }
    return Claim.of(Area.CODE_CACHE, ranges);
  }

  private Claim gcTables(Layout layout, List<Mapping> mappings) throws IOException {
    Claim heap = layout.claim(Area.HEAP);
    if (heap == null) {
      throw new CannotMeasure(String.valueOf(layout.missing().get(Area.HEAP)));
    }
    Reservations search = new Reservations(vm, mappings, heap.ranges());
    return new GcTables(hotSpot, search, heap.ranges()).claim(layout.jvm());
  }

  private RangeSet metaspace(Jvm jvm, List<Mapping> mappings) throws IOException {
    if (jvm.feature() <= MetaspaceNodes.LAST_JDK) {
      return MetaspaceNodes.ranges(hotSpot, mappings);
    }
    if (metaspace == null) {
      metaspace = new Metaspace(vm, jvm.feature());
    }
    return metaspace.ranges(mappings);
  }
}
