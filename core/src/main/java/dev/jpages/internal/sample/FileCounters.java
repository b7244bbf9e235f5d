package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Portion;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/** Adds up an area's pages by the file that they belong to. There may be thousands of files. */
final class FileCounters implements PageSink {
  private static final int LISTED = 20;

  /** The one with more resident bytes comes first. */
  private record MappedFile(String path, BackingCounter counter) implements Comparable<MappedFile> {
    @Override
    public int compareTo(MappedFile other) {
      return Long.compare(other.counter.resident, counter.resident);
    }
  }

  private final List<MappedFile> files = new ArrayList<>();

  /** Each file under the start of each of its ranges. */
  private final NavigableMap<Long, BackingCounter> byStart = new TreeMap<>();

  FileCounters(Snapshot snapshot, RangeSet area) {
    Map<String, List<Mapping>> mappingsOfFile = new LinkedHashMap<>();
    for (Mapping mapping : snapshot.mappings()) {
      if (mapping.inode() != 0 && area.touches(mapping.start(), mapping.end())) {
        mappingsOfFile.computeIfAbsent(mapping.fileKey(), key -> new ArrayList<>()).add(mapping);
      }
    }
    for (List<Mapping> mappings : mappingsOfFile.values()) {
      RangeSet ranges = RangeSet.of(mappings, mapping -> true).intersect(area);
      BackingCounter counter = new BackingCounter(ranges, null);
      files.add(new MappedFile(mappings.get(0).path(), counter));
      for (int i = 0; i < ranges.count(); i++) {
        byStart.put(ranges.start(i), counter);
      }
    }
  }

  @Override
  public void run(long start, long end, Backing backing) {
    for (BackingCounter counter : near(start, end)) {
      counter.run(start, end, backing);
    }
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    if (!pages.isEmpty()) {
      for (BackingCounter counter : near(pages.start(0), pages.end(pages.count() - 1))) {
        counter.partlyHuge(pages, least, most);
      }
    }
  }

  /** The files that may have pages between the addresses, each once. */
  private Set<BackingCounter> near(long start, long end) {
    Long below = byStart.floorKey(start);
    return new HashSet<>(byStart.subMap(below == null ? start : below, end).values());
  }

  /** The files with the most resident bytes, the largest first. */
  List<Portion> largest() {
    Queue<MappedFile> bySize = new PriorityQueue<>(files);
    List<Portion> portions = new ArrayList<>();
    while (portions.size() < LISTED && !bySize.isEmpty()) {
      MappedFile file = bySize.remove();
      portions.add(file.counter().portion(null, null, file.path()));
    }
    return portions;
  }
}
