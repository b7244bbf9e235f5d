package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Counts shared memory that is mapped several times once, at its lowest address. Before JDK 24, ZGC
 * can map its heap three times, and a page may be present in any of the views.
 */
final class Aliases implements PageSink {
  /** Addresses that show the same pages as those {@code shift} bytes further on. */
  private record View(long start, long end, long shift) {}

  private final NavigableMap<Long, View> views = new TreeMap<>();
  private final RangeSet further;
  private final RangeSet involved;
  private final PageSink sink;
  private final Map<Backing, RangeSet.Builder> seen = new EnumMap<>(Backing.class);
  private final RangeSet.Builder unsure = new RangeSet.Builder();
  private RangeSet resident = RangeSet.EMPTY;

  Aliases(List<Mapping> mappings, PageSink sink) {
    this.sink = sink;
    // For each file, the first view of each range of offsets; start and end are offsets here.
    Map<String, NavigableMap<Long, View>> files = new HashMap<>();
    RangeSet.Builder repeats = new RangeSet.Builder();
    RangeSet.Builder firsts = new RangeSet.Builder();
    for (Mapping mapping : mappings) {
      // Devices and anon_inode files give other pages at each mapping of one offset.
      if (!mapping.shared()
          || mapping.inode() == 0
          || mapping.offset() < 0
          || !holdsPageCache(mapping.path())) {
        continue;
      }
      String key = mapping.device() + ":" + mapping.inode();
      NavigableMap<Long, View> known = files.get(key);
      if (known == null) {
        known = new TreeMap<>();
        files.put(key, known);
      }
      long shift = mapping.start() - mapping.offset();
      long end = mapping.offset() + mapping.size();
      for (long offset = mapping.offset(); offset < end; ) {
        Map.Entry<Long, View> below = known.floorEntry(offset);
        long stop;
        if (below != null && below.getValue().end() > offset) {
          View first = below.getValue();
          stop = Math.min(end, first.end());
          views.put(offset + shift, new View(offset + shift, stop + shift, first.shift() - shift));
          repeats.add(offset + shift, stop + shift);
          firsts.add(offset + first.shift(), stop + first.shift());
        } else {
          Long above = known.higherKey(offset);
          stop = above == null ? end : Math.min(end, above);
          known.put(offset, new View(offset, stop, shift));
        }
        offset = stop;
      }
    }
    further = repeats.build();
    involved = further.union(firsts.build());
    for (Backing backing : Backing.values()) {
      seen.put(backing, new RangeSet.Builder());
    }
  }

  private static boolean holdsPageCache(String path) {
    return path.startsWith("/")
        && (!path.startsWith("/dev/")
            || path.startsWith("/dev/shm/")
            || path.startsWith("/dev/zero")
            || path.startsWith("/dev/hugepages"));
  }

  /** The same pages, each at the address where it is counted. */
  RangeSet canonical(RangeSet ranges) {
    RangeSet repeated = ranges.intersect(further);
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
    return ranges.minus(further).union(moved.build());
  }

  /**
   * For canonical ranges, the addresses at which to look at their pages: for each, a view in which
   * it is present.
   */
  RangeSet observable(RangeSet ranges) {
    RangeSet missing = ranges.intersect(involved).minus(resident);
    RangeSet result = ranges;
    for (View view : views.values()) {
      RangeSet found =
          resident
              .intersect(RangeSet.of(view.start(), view.end()))
              .shifted(view.shift())
              .intersect(missing);
      if (!found.isEmpty()) {
        missing = missing.minus(found);
        result = result.minus(found).union(found.shifted(-view.shift()));
      }
    }
    return result;
  }

  @Override
  public void run(long start, long end, Backing backing) {
    if (involved.overlap(start, end) == 0) {
      sink.run(start, end, backing);
      return;
    }
    RangeSet run = RangeSet.of(start, end);
    emit(run.minus(involved), backing);
    keep(run.intersect(involved), requireNonNull(seen.get(backing)));
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    RangeSet repeated = pages.intersect(involved);
    RangeSet single = pages.minus(repeated);
    keep(repeated, unsure);
    sink.partlyHuge(single, Math.max(0, least - repeated.bytes()), most);
  }

  /**
   * Passes on the pages that have several views, and returns the bytes that RSS counts too often.
   */
  long finish() {
    RangeSet counted = RangeSet.EMPTY;
    for (Backing backing : List.of(Backing.HUGETLB, Backing.HUGE, Backing.SMALL)) {
      if (backing == Backing.SMALL) {
        RangeSet maybe = unsure.build();
        RangeSet pages = canonical(maybe).minus(counted);
        sink.partlyHuge(pages, 0, pages.bytes());
        counted = counted.union(pages);
        resident = resident.union(maybe);
      }
      RangeSet real = requireNonNull(seen.get(backing)).build();
      RangeSet pages = canonical(real).minus(counted);
      emit(pages, backing);
      counted = counted.union(pages);
      resident = resident.union(real);
    }
    emit(
        canonical(requireNonNull(seen.get(Backing.SWAPPED)).build()).minus(counted),
        Backing.SWAPPED);
    return resident.bytes() - counted.bytes();
  }

  private void emit(RangeSet pages, Backing backing) {
    for (int i = 0; i < pages.count(); i++) {
      sink.run(pages.start(i), pages.end(i), backing);
    }
  }

  private static void keep(RangeSet pages, RangeSet.Builder into) {
    for (int i = 0; i < pages.count(); i++) {
      into.add(pages.start(i), pages.end(i));
    }
  }
}
