package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import java.util.List;

/**
 * What glibc's malloc holds.
 *
 * @param steps the most that the search for mappings may take, and the walk of free chunks too
 */
record GlibcMalloc(OwnMemory memory, Glibc glibc, Arenas arenas, int steps) {
  private static final String MAIN = "malloc-main";
  private static final String ARENAS = "malloc-arenas";
  private static final String LARGE = "malloc-large";

  /**
   * What is not a part.
   *
   * @param free the free pages in its parts
   * @param mappings those that had to be searched for
   */
  record Result(Found free, RangeSet mappings) {}

  /** Adds its three parts. The mappings of an earlier result make the search shorter. */
  Result addTo(Parts parts, Snapshot snapshot, RangeSet earlierMappings) throws IOException {
    Found threadHeaps = ThreadHeaps.find(memory, arenas);
    RangeSet brk = RangeSet.of(snapshot.mappings(), mapping -> mapping.path().equals("[heap]"));
    parts.setAside(threadHeaps.ranges().union(brk));

    Arena mainArena = arenas.main();
    Budget budget = new Budget(steps);
    long outsideBrk = mainArena.isContiguous() ? 0 : mainArena.systemBytes() - brk.bytes();
    MappingSearch.Kind pieces = new MainArenaPieces(mainArena, outsideBrk, budget);
    MappingSearch.Kind large = new LargeChunks(memory, MappedTotal.read(memory, glibc.variables()));
    MappingSearch search = new MappingSearch(memory, List.of(large, pieces), budget);
    RangeSet mappings = search.search(snapshot, parts.unexplained(), earlierMappings);

    Found main = search.found(pieces).plus(new Found(brk, null));
    parts.add(MAIN, main);
    parts.add(ARENAS, threadHeaps);
    parts.add(LARGE, search.found(large));
    Found free = FreePages.find(memory, arenas, main.plus(threadHeaps), new Budget(steps));
    return new Result(free, mappings);
  }
}
