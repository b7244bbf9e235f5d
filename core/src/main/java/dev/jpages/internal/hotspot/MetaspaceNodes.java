package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.List;

/**
 * Class metadata up to JDK 15: two lists of nodes, each with a reserved range. The first word of a
 * list, and of a node, is the next node.
 */
final class MetaspaceNodes {
  static final int LAST_JDK = 15;

  private static final List<String> LISTS =
      List.of("_ZN9Metaspace11_space_listE", "_ZN9Metaspace17_class_space_listE");
  private static final int MAX_NODES = 100_000;
  private static final int NODE_BYTES = 128;

  private MetaspaceNodes() {}

  static RangeSet ranges(HotSpot hotSpot, List<Mapping> mappings) throws IOException {
    VmStructs vm = hotSpot.structs();
    Reservations search = new Reservations(vm, mappings, RangeSet.EMPTY);
    RangeSet.Builder found = new RangeSet.Builder();
    for (String name : LISTS) {
      // Without compressed class pointers there is no second list.
      long list = vm.memory.word(hotSpot.symbols().address(name));
      int count = 0;
      for (long node = list == 0 ? 0 : vm.memory.word(list); node != 0; node = next(vm, node)) {
        VmStructs.bounded(++count, MAX_NODES, "metaspace nodes");
        RangeSet space = search.within(node, NODE_BYTES);
        if (space.isEmpty()) {
          throw new Disturbed("the metaspace grew or shrank while it was read");
        }
        found.add(space.start(0), space.end(0));
      }
    }
    for (Mapping mapping : mappings) {
      // The archive of shared classes.
      if (mapping.path().endsWith(".jsa")) {
        found.add(mapping.start(), mapping.end());
      }
    }
    return found.build();
  }

  private static long next(VmStructs vm, long node) throws IOException {
    try {
      return vm.memory.word(node);
    } catch (CannotMeasure e) {
      throw new Disturbed(e);
    }
  }
}
