package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;

/**
 * pagemap with smaps, the evidence that any user has on any kernel. Without frame numbers, any full
 * block may be huge, and the zero page looks like a page shared by a fork or by KSM.
 */
final class SmapsEvidence implements PagemapWalk.Judge {
  /** How many more pages of the mapping that is being walked may be real, though not exclusive. */
  private long sharedPagesLeft;

  private SmapsEvidence() {}

  static void walk(Snapshot snapshot, long from, long to, PageSink sink) throws IOException {
    boolean smapsMisses = snapshot.process().root().smapsMissesHugePages();
    try (Pagemap pagemap = new Pagemap(snapshot.process())) {
      boolean marksExclusive = marksExclusivePages(snapshot, pagemap);
      SmapsEvidence judge = new SmapsEvidence();
      PagemapWalk walk = new PagemapWalk(snapshot, pagemap, judge, sink);
      for (MappingUsage usage : snapshot.smaps()) {
        Mapping mapping = usage.mapping();
        boolean mayHavePages = smapsMisses ? !Populated.isSurelyEmpty(usage) : !usage.isEmpty();
        if (mayHavePages && mapping.inUserSpace() && mapping.start() < to && mapping.end() > from) {
          long notExclusive = marksExclusive ? usage.sharedBytes() : usage.residentBytes();
          judge.sharedPagesLeft =
              mapping.inode() != 0 ? Long.MAX_VALUE : notExclusive / snapshot.pageSize();
          walk.walk(RangeSet.of(mapping.start(), mapping.end()));
        }
      }
    }
  }

  /**
   * The exclusive bit came with Linux 4.2, and vendors have put it into older kernels. So look at a
   * small mapping whose pages smaps calls private.
   */
  private static boolean marksExclusivePages(Snapshot snapshot, Pagemap pagemap)
      throws IOException {
    long[] entries = new long[Pagemap.BATCH];
    boolean sawUnmarked = false;
    for (MappingUsage usage : snapshot.smaps()) {
      long pages = usage.mapping().size() / snapshot.pageSize();
      if (usage.residentBytes() > usage.sharedBytes() && pages <= entries.length) {
        pagemap.read(usage.mapping().start(), entries, (int) pages);
        for (int i = 0; i < pages; i++) {
          if ((entries[i] & Pagemap.EXCLUSIVE) != 0) {
            return true;
          }
          sawUnmarked |= Pagemap.isPresent(entries[i]);
        }
      }
    }
    return !sawUnmarked;
  }

  @Override
  public void dropZeroPages(long[] entries, int count) {
    for (int i = 0; i < count; i++) {
      if (Pagemap.isPresent(entries[i]) && (entries[i] & Pagemap.EXCLUSIVE) == 0) {
        if (sharedPagesLeft > 0) {
          sharedPagesLeft--;
        } else {
          entries[i] = Pagemap.ABSENT;
        }
      }
    }
  }

  @Override
  public boolean mayBeHuge(long block) {
    return true;
  }
}
