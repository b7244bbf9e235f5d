package dev.jpages.internal.sample;

import dev.jpages.internal.linux.MappingKinds;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Bounds;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What the kpageflags and the smaps evidence have in common. pagemap tells which pages are present,
 * and so which blocks could be huge. It does not show the size of the page-table entry, so smaps
 * has the last word on each mapping.
 */
final class PagemapWalk {
  /** The two questions that pagemap leaves open. */
  interface Judge {
    /** Turns the entries of the zero page into absent ones. */
    void dropZeroPages(long[] entries, int count) throws IOException;

    /** Asked of an aligned PMD block in which every page is present. */
    boolean mayBeHuge(long block) throws IOException;
  }

  private final Snapshot snapshot;
  private final Pagemap pagemap;
  private final Judge judge;
  private final PageSink sink;
  private final RangeSet hugetlb;
  private final boolean maySwap;
  private final boolean smapsMisses;
  private final long[] entries = new long[Pagemap.BATCH];

  // The state of the mapping that is being walked.
  private RangeSet.Builder candidates = new RangeSet.Builder();
  private long resident;
  private long runStart;
  private long runEnd;
  private @Nullable Backing runBacking;

  PagemapWalk(Snapshot snapshot, Pagemap pagemap, Judge judge, PageSink sink) throws IOException {
    this.snapshot = snapshot;
    this.pagemap = pagemap;
    this.judge = judge;
    this.sink = sink;
    hugetlb = MappingKinds.hugetlb(snapshot);
    maySwap = snapshot.maySwap();
    smapsMisses = snapshot.process().root().smapsMissesHugePages();
  }

  /** Walks all that may be populated in one mapping. */
  void walk(RangeSet populated) throws IOException {
    candidates = new RangeSet.Builder();
    resident = 0;
    long batchBytes = Pagemap.BATCH * snapshot.pageSize();
    for (int i = 0; i < populated.count(); i++) {
      for (long start = populated.start(i); start < populated.end(i); ) {
        long end = Math.min(populated.end(i), (start & -batchBytes) + batchBytes);
        walkBatch(start, (int) ((end - start) / snapshot.pageSize()));
        start = end;
      }
    }
    endRun();
    settle(candidates.build());
  }

  private void walkBatch(long start, int count) throws IOException {
    pagemap.read(start, entries, count);
    boolean isHugetlb = hugetlb.contains(start);
    if (!isHugetlb) {
      judge.dropZeroPages(entries, count);
    }
    long pageSize = snapshot.pageSize();
    for (int first = 0, next; first < count; first = next) {
      long entry = entries[first];
      next = endOfAlike(first, count);
      long from = start + first * pageSize;
      long to = start + next * pageSize;
      if (Pagemap.isPresent(entry)) {
        addToRun(from, to, isHugetlb ? Backing.HUGETLB : Backing.SMALL);
      } else if (maySwap && Pagemap.isSwapped(entry)) {
        addToRun(from, to, Backing.SWAPPED);
      }
    }
  }

  /** The index after the present entries, or the equal ones, that start at this one. */
  private int endOfAlike(int first, int count) {
    long mask = Pagemap.isPresent(entries[first]) ? Pagemap.PRESENT : -1L;
    long wanted = entries[first] & mask;
    int next = first + 1;
    while (next < count && (entries[next] & mask) == wanted) {
      next++;
    }
    return next;
  }

  /** Joins runs across batches. */
  private void addToRun(long start, long end, Backing backing) throws IOException {
    if (backing != runBacking || start != runEnd) {
      endRun();
      runStart = start;
      runBacking = backing;
    }
    runEnd = end;
  }

  /** Passes the run on, but for its blocks that may be huge. */
  private void endRun() throws IOException {
    if (runBacking == Backing.SMALL) {
      resident += runEnd - runStart;
      long pmd = snapshot.pmdSize();
      for (long block = (runStart + pmd - 1) & -pmd; block + pmd <= runEnd; block += pmd) {
        if (judge.mayBeHuge(block)) {
          sink.run(runStart, block, Backing.SMALL);
          candidates.add(block, block + pmd);
          runStart = block + pmd;
        }
      }
    }
    if (runBacking != null) {
      sink.run(runStart, runEnd, runBacking);
    }
    runBacking = null;
  }

  /** Asks smaps how many of the blocks are huge. */
  private void settle(RangeSet blocks) throws IOException {
    // smaps may have been read later than maps, so its mappings need not be the walked one.
    for (RangeSet left = blocks; !left.isEmpty(); ) {
      MappingUsage usage = snapshot.usageAt(left.start(0));
      if (usage == null) {
        sink.partlyHuge(left, 0, left.bytes());
        return;
      }
      RangeSet inside = left.intersect(RangeSet.of(0, usage.mapping().end()));
      left = left.minus(inside);
      Bounds huge = hugeBytes(usage);
      if (huge.max() == 0) {
        sink.runs(inside, Backing.SMALL);
      } else if (huge.min() >= inside.bytes()) {
        sink.runs(inside, Backing.HUGE);
      } else {
        sink.partlyHuge(inside, huge.min(), huge.max());
      }
    }
  }

  private Bounds hugeBytes(MappingUsage usage) {
    long counted = usage.pmdMappedBytes();
    long missed = smapsMisses ? Math.max(0, resident - usage.residentBytes()) : 0;
    // What pagemap has and smaps lacks is huge, unless an odd amount shows that the mapping grew.
    long most = counted + (missed & -snapshot.pmdSize());
    return new Bounds(missed % snapshot.pmdSize() == 0 ? most : counted, most);
  }
}
