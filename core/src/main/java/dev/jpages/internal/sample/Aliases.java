package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds the shared memory that is mapped several times, so that it counts once, at its lowest
 * address. Before JDK 24, ZGC can map its heap three times.
 */
final class Aliases {
  /** Addresses that show the same pages as those {@code shift} bytes further on. */
  record View(long start, long end, long shift) {}

  /** A range of a file's offsets, and the address at which its first mapping has offset 0. */
  private record FirstMapped(long endOffset, long base) {}

  /** The addresses of the pages that have several views, in all of these views. */
  final RangeSet involved;

  /** Every view but the first of its pages, by its start. */
  private final NavigableMap<Long, View> views = new TreeMap<>();

  private final RangeSet repeats;

  Aliases(List<Mapping> mappings) {
    Map<String, NavigableMap<Long, FirstMapped>> files = new HashMap<>();
    for (Mapping mapping : mappings) {
      if (showsPageCache(mapping)) {
        files.putIfAbsent(mapping.fileKey(), new TreeMap<>());
        addViews(mapping, requireNonNull(files.get(mapping.fileKey())));
      }
    }
    RangeSet.Builder repeated = new RangeSet.Builder();
    RangeSet.Builder firsts = new RangeSet.Builder();
    for (View view : views.values()) {
      repeated.add(view.start(), view.end());
      firsts.add(view.start() + view.shift(), view.end() + view.shift());
    }
    repeats = repeated.build();
    involved = repeats.union(firsts.build());
  }

  /** Devices and anon_inode files give other pages at each mapping of one offset. */
  private static boolean showsPageCache(Mapping mapping) {
    String path = mapping.path();
    boolean isDevice =
        path.startsWith("/dev/")
            && !path.startsWith("/dev/shm/")
            && !path.startsWith("/dev/zero")
            && !path.startsWith("/dev/hugepages");
    return mapping.shared()
        && mapping.inode() != 0
        && mapping.offset() >= 0
        && path.startsWith("/")
        && !isDevice;
  }

  /** Splits the mapping into offsets that an earlier one has shown, and those that are new. */
  private void addViews(Mapping mapping, NavigableMap<Long, FirstMapped> byOffset) {
    long base = mapping.start() - mapping.offset();
    long end = mapping.offset() + mapping.size();
    for (long offset = mapping.offset(), stop; offset < end; offset = stop) {
      Map.Entry<Long, FirstMapped> below = byOffset.floorEntry(offset);
      if (below != null && below.getValue().endOffset() > offset) {
        FirstMapped first = below.getValue();
        stop = Math.min(end, first.endOffset());
        views.put(base + offset, new View(base + offset, base + stop, first.base() - base));
      } else {
        Long above = byOffset.higherKey(offset);
        stop = above == null ? end : Math.min(end, above);
        byOffset.put(offset, new FirstMapped(stop, base));
      }
    }
  }

  Collection<View> views() {
    return views.values();
  }

  /** The same pages, each at the address where it is counted. */
  RangeSet canonical(RangeSet ranges) {
    RangeSet repeated = ranges.intersect(repeats);
    if (repeated.isEmpty()) {
      return ranges;
    }
    RangeSet.Builder moved = new RangeSet.Builder();
    for (int i = 0; i < repeated.count(); i++) {
      for (long from = repeated.start(i); from < repeated.end(i); ) {
        View view = requireNonNull(views.floorEntry(from)).getValue();
        long to = Math.min(view.end(), repeated.end(i));
        moved.add(from + view.shift(), to + view.shift());
        from = to;
      }
    }
    return ranges.minus(repeats).union(moved.build());
  }
}
