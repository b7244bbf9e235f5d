package dev.jpages.internal.sample;

import static java.util.Comparator.comparingLong;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.text.Sorted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Adds up an area's pages by the file that they belong to. There may be thousands of files. */
final class FileCounters implements PageSink {
  private static final int LISTED = 20;

  private record MappedFile(String path, BackingCounter counter) {}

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
    List<MappedFile> sorted = Sorted.by(files, comparingLong(file -> -file.counter().resident));
    List<Portion> portions = new ArrayList<>();
    for (MappedFile file : sorted.subList(0, Math.min(LISTED, sorted.size()))) {
      portions.add(file.counter().portion(null, null, file.path()));
    }
    return portions;
  }
}
