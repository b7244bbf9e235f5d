package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.List;

/**
 * Does what ZGC's load barrier does. A pointer keeps an object's old address until the program next
 * loads it, and its colour says whether the new one must be looked up.
 */
final class ZgcPointers {
  // A forwarding entry, from its lowest bit: in use, the new offset, and the old index.
  private static final long OFFSET_MASK = (1L << 45) - 1;
  private static final int INDEX_SHIFT = 46;
  private static final int MAX_PROBES = 4096;

  // The generational colours. One of four bits tells the old and the young generation's epoch.
  private static final int REMAP_SHIFT = 12;
  private static final long REMAP_BITS = 0b1111;
  private static final int OLD_EPOCH = 0b10;
  private static final int YOUNG_EPOCH = 0b01;
  private static final long OLD_TO_OLD = 0b11 << 4;
  private static final int COLOUR_BITS = 16;
  private static final boolean ADDRESS_FOLLOWS_REMAP_BIT =
      "amd64".equals(System.getProperty("os.arch"));

  private static final int VIEWS = 3;

  private final VmStructs vm;
  private final ZgcHeap heap;
  private final List<ZgcHeap.Table> tables;
  private final boolean generational;
  private final long colours;
  private final long startOffset;
  private final long shiftOffset;
  private final long lengthOffset;
  private final long entriesOffset;
  private int lastView;

  ZgcPointers(VmStructs vm, ZgcHeap heap) throws IOException {
    this.vm = vm;
    this.heap = heap;
    tables = heap.forwardingTables();
    if (tables.isEmpty()) {
      throw new CannotMeasure("the objects of this JDK's ZGC cannot be read from outside");
    }
    generational = tables.size() > 1;
    colours = heap.global(generational ? "PointerLoadGoodMask" : "AddressWeakBadMask");
    String forwarding = heap.prefix + "Forwarding";
    startOffset = vm.offset(forwarding + "::_virtual");
    shiftOffset = vm.offset(forwarding + "::_object_alignment_shift");
    lengthOffset = vm.offset(forwarding + "::_entries");
    entriesOffset = vm.sizeOf(forwarding);
  }

  /** Of a word that changes whenever ZGC begins to move objects. */
  long epochAddress() {
    return colours;
  }

  private long epoch() throws IOException {
    return vm.memory.word(colours);
  }

  /** Where the object is now. With several views, that is the address in the lowest. */
  long resolve(long pointer) throws IOException {
    if (generational) {
      return resolveGenerational(pointer);
    }
    if (pointer == 0) {
      return 0;
    }
    long offset = pointer & heap.offsetMask;
    boolean stale = (pointer & epoch()) != 0;
    return heap.offsetMask + 1 + (stale ? forwarded(forwarding(0, offset), offset) : offset);
  }

  /** The same place in a view that has its page. To read it in another would map it there. */
  long readable(long address) throws IOException {
    for (int i = 0; !generational && i < VIEWS; i++) {
      int view = (lastView + i) % VIEWS;
      long inView = ((heap.offsetMask + 1) << view) | (address & heap.offsetMask);
      if (vm.memory.isResident(inView)) {
        lastView = view;
        return inView;
      }
    }
    return address;
  }

  private long resolveGenerational(long pointer) throws IOException {
    if (pointer >>> COLOUR_BITS == 0) {
      return 0;
    }
    int remap = remapBit(pointer);
    long address = pointer >>> (ADDRESS_FOLLOWS_REMAP_BIT ? REMAP_SHIFT + 1 + remap : COLOUR_BITS);
    long offset = address & heap.offsetMask;
    int stale = remap ^ remapBit(epoch());
    long forwarding = 0;
    boolean oldToOld = (stale & OLD_EPOCH) != 0 && (pointer & OLD_TO_OLD) == OLD_TO_OLD;
    if ((stale & YOUNG_EPOCH) != 0 && !oldToOld) {
      forwarding = forwarding(0, offset);
    }
    if ((stale & OLD_EPOCH) != 0 && forwarding == 0) {
      forwarding = forwarding(1, offset);
    }
    return address - offset + forwarded(forwarding, offset);
  }

  /** On arm64 the four bits are inverted. */
  private static int remapBit(long pointer) {
    long bits = (pointer >>> REMAP_SHIFT) & REMAP_BITS;
    return Long.numberOfTrailingZeros(Long.bitCount(bits) == 1 ? bits : ~bits);
  }

  private long forwarding(int generation, long offset) throws IOException {
    return vm.memory.word(tables.get(generation).start() + offset / heap.granule * Long.BYTES);
  }

  /** An object that has no entry has not been moved yet. */
  private long forwarded(long forwarding, long offset) throws IOException {
    if (forwarding == 0) {
      return offset;
    }
    long index =
        (offset - vm.memory.word(forwarding + startOffset))
            >>> vm.memory.word(forwarding + shiftOffset);
    long mask = vm.memory.unsigned(forwarding + lengthOffset, Integer.BYTES) - 1;
    long first = hash((int) index);
    for (long slot = first; slot < first + MAX_PROBES; slot++) {
      long entry = vm.memory.word(forwarding + entriesOffset + (slot & mask) * Long.BYTES);
      if (entry == 0) {
        return offset;
      }
      if (entry >>> INDEX_SHIFT == index) {
        return (entry >>> 1) & OFFSET_MASK;
      }
    }
    throw JavaObjects.moved();
  }

  /** Thomas Wang's 32-bit mix, by which ZGC places the entries. */
  private static int hash(int index) {
    int mixed = (index << 15) - index - 1;
    mixed = 5 * (mixed ^ (mixed >>> 12));
    mixed = 2057 * (mixed ^ (mixed >>> 4));
    return mixed ^ (mixed >>> 16);
  }
}
