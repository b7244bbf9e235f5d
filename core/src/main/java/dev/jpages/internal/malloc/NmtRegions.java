package dev.jpages.internal.malloc;

import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.hotspot.SymbolTable;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/**
 * The regions that the JVM mapped, under the tags that Native Memory Tracking gave them. Up to JDK
 * 25 they are in a list, in address order.
 *
 * @param listVariable the address of {@code VirtualMemoryTracker::_reserved_regions}
 * @param names the address of the first tag's name in the table of names
 */
record NmtRegions(long listVariable, long names, int nameStride) {
  private static final String PREFIX = "jvm-";
  private static final int LIST_HEAD = 8;
  private static final int REGION_SIZE = 8;
  private static final int REGION_VTABLE = 16;

  // The tag is in the word before the link. JDK 8 and 11 have one more word before both.
  private static final int NEXT = 80;
  private static final int OLD_NEXT = 88;

  private static final int MAX_REGIONS = 1 << 17;
  private static final int MAX_TAG = 31;
  private static final int MAX_NAME = 32;

  static NmtRegions locate(Snapshot snapshot) throws IOException {
    try (Locator locator = new Locator(snapshot.process())) {
      SymbolTable symbols = locator.hotSpot(snapshot).symbols();
      long list = symbols.address("_ZN20VirtualMemoryTracker17_reserved_regionsE");
      try {
        // Pairs of a constant's name and a name for people.
        return new NmtRegions(list, symbols.address("_ZN7NMTUtil8_stringsE") + 8, 16);
      } catch (CannotMeasure upToJdk17) {
        return new NmtRegions(list, symbols.address("_ZN7NMTUtil18_memory_type_namesE"), 8);
      }
    }
  }

  /** By the name of a part, such as "jvm-gc". What lies outside {@code wanted} is left out. */
  Map<String, RangeSet> read(ProcessMemory memory, RangeSet wanted) throws IOException {
    RangeSet.Builder[] byTag = new RangeSet.Builder[MAX_TAG + 1];
    long region = memory.word(memory.word(listVariable) + LIST_HEAD);
    long vtable = memory.word(region + REGION_VTABLE);
    int next = isRegion(memory, memory.word(region + NEXT), vtable) ? NEXT : OLD_NEXT;
    for (int i = 0; region != 0; i++, region = memory.word(region + next)) {
      int tag = (int) memory.unsigned(region + next - Long.BYTES, 1);
      if (i == MAX_REGIONS || tag > MAX_TAG || !isRegion(memory, region, vtable)) {
        throw OwnMemory.changed();
      }
      long start = memory.word(region);
      long end = start + memory.word(region + REGION_SIZE);
      if (wanted.overlap(start, end) > 0) {
        if (byTag[tag] == null) {
          byTag[tag] = new RangeSet.Builder();
        }
        byTag[tag].add(start, end);
      }
    }
    Map<String, RangeSet> parts = new TreeMap<>();
    for (int tag = 0; tag < byTag.length; tag++) {
      if (byTag[tag] != null) {
        String name = memory.string(memory.word(names + (long) tag * nameStride), MAX_NAME);
        parts.put(partName(name), byTag[tag].build());
      }
    }
    return parts;
  }

  private static boolean isRegion(ProcessMemory memory, long address, long vtable)
      throws IOException {
    try {
      return memory.word(address + REGION_VTABLE) == vtable;
    } catch (CannotMeasure noPointer) {
      return false;
    }
  }

  /** The name comes from the target, so only its letters are kept. */
  private static String partName(String tag) {
    StringBuilder name = new StringBuilder(PREFIX);
    for (int i = 0; i < tag.length(); i++) {
      char lower = Character.toLowerCase(tag.charAt(i));
      name.append(lower >= 'a' && lower <= 'z' ? lower : '-');
    }
    return name.toString();
  }
}
