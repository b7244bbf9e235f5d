package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Folios;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * pagemap with kpageflags, for root where there is no {@code PAGEMAP_SCAN}. The flags name the zero
 * page, and tell which blocks lie on a PMD-size folio.
 */
final class KpageflagsEvidence implements PagemapWalk.Judge {
  private final Pagemap pagemap;
  private final FrameFile kpageflags;
  private final Folios folios;
  private final long blockPages;
  private final long[] frames = new long[Pagemap.BATCH];
  private final long[] flags = new long[Pagemap.BATCH];

  private KpageflagsEvidence(Snapshot snapshot, Pagemap pagemap, FrameFile kpageflags) {
    this.pagemap = pagemap;
    this.kpageflags = kpageflags;
    folios = new Folios(kpageflags);
    blockPages = snapshot.pmdSize() / snapshot.pageSize();
  }

  static @Nullable String obstacle(Snapshot snapshot) {
    try (Pagemap pagemap = new Pagemap(snapshot.process())) {
      if (!pagemap.showsFrames(snapshot.mappings())) {
        return "the kernel shows frame numbers only to a reader with CAP_SYS_ADMIN; run as root,"
            + " with that capability if in a container";
      }
      new FrameFile(snapshot.process(), "kpageflags").close();
      return null;
    } catch (IOException e) {
      return "page flags need root: " + CannotMeasure.reason(e);
    }
  }

  static void walk(Snapshot snapshot, ScanIoctl.Opener scan, long from, long to, PageSink sink)
      throws IOException {
    // Whole mappings, since that is what smaps has totals for.
    RangeSet touched = RangeSet.of(snapshot.mappings(), m -> m.start() < to && m.end() > from);
    RangeSet populated = Populated.within(touched, snapshot, scan);
    try (Pagemap pagemap = new Pagemap(snapshot.process());
        FrameFile kpageflags = new FrameFile(snapshot.process(), "kpageflags")) {
      KpageflagsEvidence judge = new KpageflagsEvidence(snapshot, pagemap, kpageflags);
      PagemapWalk walk = new PagemapWalk(snapshot, pagemap, judge, sink);
      for (Mapping mapping : snapshot.mappings()) {
        RangeSet own = populated.intersect(RangeSet.of(mapping.start(), mapping.end()));
        if (!own.isEmpty()) {
          walk.walk(own);
        }
      }
    }
  }

  @Override
  public void dropZeroPages(long[] entries, int count) throws IOException {
    // Only a page that is not exclusive can be the zero page.
    for (int i = 0; i < count; i++) {
      frames[i] = (entries[i] & Pagemap.EXCLUSIVE) == 0 ? Pagemap.frame(entries[i]) : 0;
    }
    kpageflags.read(frames, flags, count);
    for (int i = 0; i < count; i++) {
      if (flags[i] != FrameFile.UNAVAILABLE && (flags[i] & KernelFlags.ZERO_PAGE) != 0) {
        entries[i] = Pagemap.ABSENT;
      }
    }
  }

  @Override
  public boolean mayBeHuge(long block) throws IOException {
    long[] entry = new long[1];
    pagemap.read(block, entry, 1);
    long frame = Pagemap.frame(entry[0]);
    return frame != 0 && frame % blockPages == 0 && folios.isAtLeast(frame, blockPages);
  }
}
