package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Class metadata from JDK 16 on. No table lists metaspace's nodes, but each is made of aligned root
 * chunks, so a class and its constant pool give away the chunks that they lie in.
 */
final class Metaspace {
  private static final int MAX_LOADERS = 200_000;
  private static final int MAX_CLASSES = 1_000_000;

  private final VmStructs vm;
  private final long rootChunk;
  private final RangeSet archive;

  // For each loader, the newest class that was seen; its list grows at the head.
  private Map<Long, Long> newestClass = new HashMap<>();
  private final Set<Long> chunks = new HashSet<>();

  Metaspace(VmStructs vm, int feature) throws IOException {
    this.vm = vm;
    rootChunk = feature >= 21 ? 16 << 20 : 4 << 20;
    archive =
        RangeSet.of(
            vm.word(
                vm.either(
                    "MetaspaceObj::_shared_metaspace_base", "MetaspaceObj::_aot_metaspace_base")),
            vm.word(
                vm.either(
                    "MetaspaceObj::_shared_metaspace_top", "MetaspaceObj::_aot_metaspace_top")));
  }

  RangeSet ranges(List<Mapping> mappings) throws IOException {
    try {
      readNewClasses();
    } catch (CannotMeasure e) {
      throw new Disturbed(e);
    }
    RangeSet anonymous = RangeSet.of(mappings, m -> m.inode() == 0);
    RangeSet.Builder found = new RangeSet.Builder();
    for (long chunk : chunks) {
      if (anonymous.overlap(chunk, chunk + rootChunk) == rootChunk) {
        found.add(chunk, chunk + rootChunk);
      }
    }
    return found.build().union(archive.intersect(RangeSet.of(mappings, m -> true)));
  }

  private void readNewClasses() throws IOException {
    Map<Long, Long> loaders = loaders();
    if (!loaders.keySet().containsAll(newestClass.keySet())) {
      // A loader was unloaded, and JDK 17 may have unmapped its node.
      newestClass.clear();
      chunks.clear();
    }
    long next = vm.offset("Klass::_next_link");
    long layout = vm.offset("Klass::_layout_helper");
    long constants = vm.offset("InstanceKlass::_constants");
    int classes = 0;
    for (Map.Entry<Long, Long> loader : loaders.entrySet()) {
      long seen = newestClass.getOrDefault(loader.getKey(), 0L);
      for (long klass = loader.getValue();
          klass != 0 && klass != seen;
          klass = vm.memory.word(klass + next)) {
        VmStructs.bounded(++classes, MAX_CLASSES, "classes");
        witness(klass);
        // Array classes, which have no constant pool, have a negative layout helper.
        if ((int) vm.memory.unsigned(klass + layout, 4) > 0) {
          witness(vm.memory.word(klass + constants));
        }
      }
    }
    newestClass = loaders;
  }

  private Map<Long, Long> loaders() throws IOException {
    Map<Long, Long> loaders = new HashMap<>();
    for (long loader = vm.word("ClassLoaderDataGraph::_head");
        loader != 0;
        loader = vm.word(loader, "ClassLoaderData::_next")) {
      if (loaders.put(loader, vm.word(loader, "ClassLoaderData::_klasses")) != null) {
        throw new CannotMeasure("classes were unloaded while they were read");
      }
      VmStructs.bounded(loaders.size(), MAX_LOADERS, "class loaders");
    }
    return loaders;
  }

  private void witness(long address) {
    if (address > 0 && !archive.contains(address)) {
      chunks.add(address & -rootChunk);
    }
  }
}
