package dev.jpages.internal.room;

import dev.jpages.internal.hotspot.HotSpot;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.hotspot.VmStructs;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A JVM's use, from its memory. Some counters are not in vmStructs, but libjvm.so has symbols for
 * them unless it is stripped.
 */
public final class TableUse implements JvmUse {
  private static final String COMMITTED_WORDS = "_ZN9metaspaceL16g_global_limiterE";
  private static final String THRESHOLD = "_ZN11MetaspaceGC18_capacity_until_GCE";
  private static final String CLASS_SPACE =
      "_ZN9metaspace16MetaspaceContext20_class_space_contextE";
  private static final String USED_AFTER_UNLOADING = "_ZN9CodeCache20_last_unloading_usedE";
  private static final int MAX_CODE_HEAPS = 8;
  private static final int HEAP_ATTEMPTS = 3;

  private final Locator locator;
  private final Snapshot snapshot;
  private final Jvm jvm;
  private final HotSpot vm;

  public TableUse(Locator locator, Snapshot snapshot, Jvm jvm) throws IOException {
    this.locator = locator;
    this.snapshot = snapshot;
    this.jvm = jvm;
    vm = locator.hotSpot(snapshot);
  }

  @Override
  public HeapUse heap() throws IOException {
    return switch (String.valueOf(jvm.gc())) {
      case "Serial", "Parallel" -> TableHeapUse.ofSpaces(vm, jvm);
      case "G1", "Shenandoah", "ZGC", "Epsilon" ->
          TableHeapUse.ofRegions(vm, jvm, heapBetweenCollections());
      default -> throw new CannotMeasure("jpages does not know its collector");
    };
  }

  /** A collection that comes while the regions are read leaves their use unknown. */
  private Claim heapBetweenCollections() throws IOException {
    Claim heap = locator.locateHeap(jvm, snapshot);
    for (int attempt = 1; heap.usedBytes() == null && attempt < HEAP_ATTEMPTS; attempt++) {
      heap = locator.locateHeap(jvm, snapshot);
    }
    return heap;
  }

  @Override
  public Metaspace metaspace() throws IOException {
    long max = vm.flags().word("MaxMetaspaceSize");
    searchSymbols();
    // The threshold starts at MetaspaceSize, and is never set lower.
    Long threshold = wordAt(THRESHOLD);
    return new Metaspace(
        committedMetaspace(),
        max < 0 ? Long.MAX_VALUE : max,
        threshold != null ? threshold : vm.flags().word("MetaspaceSize"));
  }

  private long committedMetaspace() throws IOException {
    Long words = wordAt(COMMITTED_WORDS);
    if (words != null) {
      return words * Long.BYTES;
    }
    Layout layout = locator.locateWithoutBuffers(snapshot);
    Claim claim = layout.claim(Area.METASPACE);
    if (claim == null) {
      throw new CannotMeasure(String.valueOf(layout.missing().get(Area.METASPACE)));
    }
    return claim
        .ranges()
        .intersect(RangeSet.of(snapshot.mappings(), m -> m.accessible() && m.inode() == 0))
        .bytes();
  }

  @Override
  public long freeClassSpace(long enough) throws IOException {
    if (vm.flags().has("UseCompressedClassPointers")
        && !vm.flags().isOn("UseCompressedClassPointers")) {
      return Long.MAX_VALUE;
    }
    long size = vm.flags().word("CompressedClassSpaceSize");
    long atLeast = size - committedMetaspace();
    return atLeast >= enough ? atLeast : size - committedClassSpace();
  }

  /**
   * The context's second word is its VirtualSpaceList. There the limiter is followed by the
   * reserved and the committed words.
   */
  private long committedClassSpace() throws IOException {
    long limiter = vm.symbols().address(COMMITTED_WORDS);
    long list = vm.memory().word(vm.memory().word(vm.symbols().address(CLASS_SPACE)) + Long.BYTES);
    for (long field = list; field < list + 8 * Long.BYTES; field += Long.BYTES) {
      if (vm.memory().word(field) == limiter) {
        return vm.memory().word(field + 2 * Long.BYTES) * Long.BYTES;
      }
    }
    throw new CannotMeasure("its counters are not where they are expected");
  }

  @Override
  public Code code() throws IOException {
    VmStructs structs = vm.structs();
    long heaps = structs.word("CodeCache::_heaps");
    long elements = structs.word(heaps, "GrowableArray<int>::_data");
    int count =
        VmStructs.bounded(
            structs.int32(heaps, "GrowableArrayBase::_len"), MAX_CODE_HEAPS, "code heaps");
    long used = 0;
    long max = 0;
    for (int i = 0; i < count; i++) {
      long heap = vm.memory().word(elements + (long) i * Long.BYTES);
      used += usedCode(heap);
      max += structs.reserved(structs.address(heap, "CodeHeap::_memory")).bytes();
    }
    if (jvm.feature() < 20) {
      return new Code(used, max, null, null);
    }
    Long last = wordAt(USED_AFTER_UNLOADING);
    return new Code(
        used,
        max,
        last != null ? last : Code.withoutRecord(jvm.gc()),
        Double.longBitsToDouble(vm.flags().word("SweeperThreshold")));
  }

  /** vmStructs names only the logarithm of the segment size. The counters are its neighbours. */
  private long usedCode(long heap) throws IOException {
    long field = vm.structs().address(heap, "CodeHeap::_log2_segment_size");
    long segment = vm.memory().word(field - Long.BYTES);
    long handedOut = vm.memory().word(field + Long.BYTES);
    long returned = vm.memory().word(field + 4 * Long.BYTES);
    if (segment != 1L << vm.memory().unsigned(field, Integer.BYTES)
        || returned < 0
        || returned > handedOut) {
      throw new CannotMeasure("its counters are not where they are expected");
    }
    return (handedOut - returned) * segment;
  }

  /** One pass over the library finds them all. */
  private void searchSymbols() throws IOException {
    try {
      vm.symbols().search(List.of(THRESHOLD, COMMITTED_WORDS, CLASS_SPACE, USED_AFTER_UNLOADING));
    } catch (CannotMeasure replaced) {
      // Each look-up fails too, and its caller does without.
    }
  }

  /** Null if the library lacks the symbol. */
  private @Nullable Long wordAt(String symbol) throws IOException {
    long address;
    try {
      address = vm.symbols().address(symbol);
    } catch (CannotMeasure stripped) {
      return null;
    }
    return vm.memory().word(address);
  }
}
