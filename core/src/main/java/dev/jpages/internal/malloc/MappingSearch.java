package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.text.Sorted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Searches for mappings that malloc made and keeps no list of. The kernel merges neighbouring
 * mappings, so one may start at any page. The likely pages are tried first, and the others only
 * while bytes are missing from glibc's own totals, with an effort that those bytes are worth.
 */
final class MappingSearch {
  private static final int PAGEMAP_BATCH = 256;
  private static final int LEAST_STEPS = 1024;
  private static final int MISSING_BYTES_PER_STEP = 1024;

  /** One kind of mapping, and those of it that were found. */
  abstract static class Kind {
    private final RangeSet.Builder found = new RangeSet.Builder();
    private final boolean totalKnown;
    private long missingBytes;

    Kind(@Nullable Long totalBytes) {
      totalKnown = totalBytes != null;
      missingBytes = totalBytes == null ? Long.MAX_VALUE : totalBytes;
    }

    /** The size of the mapping of this kind that starts at the page; 0 if none does. */
    abstract long sizeAt(long page) throws IOException;
  }

  private final OwnMemory memory;
  private final List<Kind> kinds;
  private final Budget budget;
  private final RangeSet.Builder explained = new RangeSet.Builder();
  private final long[] entries = new long[PAGEMAP_BATCH];
  private @Nullable String unreadable;

  MappingSearch(OwnMemory memory, List<Kind> kinds, Budget budget) {
    this.memory = memory;
    this.kinds = kinds;
    this.budget = budget;
  }

  /**
   * Searches the addresses that nothing else accounts for; call it once.
   *
   * @param earlier what the last search found, most of which is still there
   * @return the mappings of all kinds
   */
  RangeSet search(Snapshot snapshot, RangeSet unexplained, RangeSet earlier) throws IOException {
    tryLikelyPages(snapshot.mappings(), unexplained);
    RangeSet again = earlier.intersect(unexplained).minus(explained.build());
    for (int i = 0; i < again.count() && isAnyMissing(); i++) {
      takeRun(memory.pageUp(again.start(i)), again.end(i));
    }
    if (isAnyMissing()) {
      budget.limitTo(LEAST_STEPS + knownMissingBytes() / MISSING_BYTES_PER_STEP);
      try (Pagemap pagemap = new Pagemap(snapshot.process())) {
        for (RangeSet range : smallestFirst(unexplained.minus(explained.build()))) {
          tryEveryPage(pagemap, memory.pageUp(range.start(0)), range.end(0));
        }
      }
    }
    return explained.build();
  }

  /** One large mapping of somebody else's must not use up the budget. */
  private static List<RangeSet> smallestFirst(RangeSet ranges) {
    List<RangeSet> each = new ArrayList<>();
    for (int i = 0; i < ranges.count(); i++) {
      each.add(RangeSet.of(ranges.start(i), ranges.end(i)));
    }
    return Sorted.by(each, (one, other) -> Long.compare(one.bytes(), other.bytes()));
  }

  private long knownMissingBytes() {
    long bytes = 0;
    for (Kind kind : kinds) {
      bytes += kind.totalKnown ? kind.missingBytes : 0;
    }
    return bytes;
  }

  /** Those where a mapping starts, and those where something known ends. */
  private void tryLikelyPages(List<Mapping> mappings, RangeSet unexplained) throws IOException {
    long next = 0;
    for (Mapping mapping : mappings) {
      for (int i = unexplained.indexFrom(mapping.start());
          mapping.inUserSpace() && i < unexplained.count() && unexplained.start(i) < mapping.end();
          i++) {
        long start = memory.pageUp(Math.max(mapping.start(), unexplained.start(i)));
        next = takeRun(Math.max(next, start), Math.min(mapping.end(), unexplained.end(i)));
      }
    }
  }

  /** After the search. */
  Found found(Kind kind) {
    return new Found(kind.found.build(), kind.missingBytes > 0 ? shortfall(kind) : null);
  }

  private @Nullable String shortfall(Kind kind) {
    if (budget.isSpent()) {
      return "the search among other mappings reached its limit";
    }
    if (unreadable != null) {
      return unreadable;
    }
    return kind.totalKnown ? "glibc counts more than was found, as when it is busy" : null;
  }

  private void tryEveryPage(Pagemap pagemap, long start, long end) throws IOException {
    long pageSize = memory.pageSize();
    for (long page = start; page < end && isAnyMissing() && !budget.isSpent(); ) {
      long first = page;
      int count = (int) Math.min(entries.length, (memory.pageUp(end) - first) / pageSize);
      pagemap.read(first, entries, count);
      budget.spend();
      while (page < first + count * pageSize && isAnyMissing()) {
        // A header has been written to, so its page has an entry.
        long entry = entries[(int) ((page - first) / pageSize)];
        long next = page;
        if (Pagemap.isPresent(entry) || Pagemap.isSwapped(entry)) {
          budget.spend();
          next = takeRun(page, end);
        }
        page = Math.max(next, page + pageSize);
      }
    }
  }

  /** Takes the mappings that follow one another from this page, and returns where they end. */
  private long takeRun(long start, long limit) throws IOException {
    long page = start;
    for (long size; page < limit && (size = take(page)) > 0; ) {
      page += size;
    }
    return page;
  }

  private long take(long page) throws IOException {
    for (Kind kind : kinds) {
      try {
        long size = kind.missingBytes > 0 ? kind.sizeAt(page) : 0;
        if (size > 0 && size <= kind.missingBytes && memory.holds(page, page + size)) {
          kind.missingBytes -= size;
          kind.found.add(page, page + size);
          explained.add(page, page + size);
          return size;
        }
      } catch (CannotMeasure e) {
        unreadable = CannotMeasure.reason(e);
      }
    }
    return 0;
  }

  private boolean isAnyMissing() {
    for (Kind kind : kinds) {
      if (kind.missingBytes > 0) {
        return true;
      }
    }
    return false;
  }
}
