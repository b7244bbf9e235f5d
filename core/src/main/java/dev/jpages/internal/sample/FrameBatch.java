package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Folios;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.FrameNodes;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Pagemap;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;

/** All that the kernel tells root about a batch of neighbouring pages. */
final class FrameBatch implements Closeable {
  /** The first pages of a folio keep its own data where others have flags. */
  private static final int LEADING_PAGES = 4;

  /** So many pages of a large folio share the flags of one look-up. */
  private static final int BLOCK = 512;

  private final KsmFlag ksm;
  private final Pagemap pagemap;
  private final FrameFile kpageflags;
  private final FrameFile kpagecount;
  private final Folios folios;
  private final FrameNodes nodes;
  private final long[] entries = new long[Pagemap.BATCH];
  private final long[] asked = new long[Pagemap.BATCH];
  private final long[] counts = new long[Pagemap.BATCH];

  final long[] frames = new long[Pagemap.BATCH];
  final long[] flags = new long[Pagemap.BATCH];
  int count;

  /** Opens files of its own, so that two threads can each read a batch. */
  FrameBatch(LinuxProcess process, KsmFlag ksm) throws IOException {
    this.ksm = ksm;
    nodes = new FrameNodes(process.root());
    pagemap = new Pagemap(process);
    kpageflags = new FrameFile(process, "kpageflags");
    kpagecount = new FrameFile(process, "kpagecount");
    folios = new Folios(kpageflags);
  }

  /** Reads at most {@link Pagemap#BATCH} pages. */
  void read(long start, int pages) throws IOException {
    readFrames(start, pages);
    kpageflags.read(frames, flags, count);
    ksm.mend(start, entries, flags, count);
    readShareCounts();
  }

  /** As {@link #read}, but one tail of a huge folio stands for its neighbours, which are alike. */
  void readSparingly(long start, int pages) throws IOException {
    readFrames(start, pages);
    int unread = 0;
    for (int first = 0; first + BLOCK <= count; first += BLOCK) {
      long tail = tailFlagsOfBlock(first);
      if (tail != FrameFile.UNAVAILABLE) {
        kpageflags.read(frames, flags, unread, first + LEADING_PAGES);
        unread = first + BLOCK;
        Arrays.fill(flags, first + LEADING_PAGES, unread, tail);
      }
    }
    kpageflags.read(frames, flags, unread, count);
    ksm.mend(start, entries, flags, count);
    readShareCounts();
  }

  private void readFrames(long start, int pages) throws IOException {
    count = pages;
    pagemap.read(start, entries, count);
    Pagemap.frames(entries, frames, count);
  }

  /** Unavailable unless the block's pages all lie in one folio. */
  private long tailFlagsOfBlock(int first) throws IOException {
    if (frames[first] == 0 || frames[first] % BLOCK != 0) {
      return FrameFile.UNAVAILABLE;
    }
    for (int i = 1; i < BLOCK; i++) {
      if (frames[first + i] != frames[first] + i) {
        return FrameFile.UNAVAILABLE;
      }
    }
    // A folio is aligned to its size, so one that has a tail here has the whole block.
    long middle = kpageflags.read(frames[first] + BLOCK / 2);
    return (middle & KernelFlags.COMPOUND_TAIL) != 0 ? middle : FrameFile.UNAVAILABLE;
  }

  /** An exclusive page is mapped once, which saves the look-up. */
  private void readShareCounts() throws IOException {
    long common = Pagemap.EXCLUSIVE;
    for (int i = 0; i < count; i++) {
      common &= entries[i];
    }
    if (common == 0) {
      for (int i = 0; i < count; i++) {
        asked[i] = (entries[i] & Pagemap.EXCLUSIVE) == 0 ? frames[i] : 0;
      }
      kpagecount.read(asked, counts, count);
    }
  }

  private boolean continuesFolio(int i) {
    return i > 0 && (flags[i] & KernelFlags.COMPOUND_TAIL) != 0 && frames[i] == frames[i - 1] + 1;
  }

  /** How many pages, from this one on, have the same answer to every question but the frame. */
  int alike(int first) {
    long word = flags[first];
    boolean compound =
        word != FrameFile.UNAVAILABLE
            && (word & (KernelFlags.COMPOUND_HEAD | KernelFlags.COMPOUND_TAIL)) != 0;
    long shares = shareCount(first);
    int node = node(first);
    int next = first + 1;
    // The tails of an exclusive folio, in a loop without calls: they are nearly all the pages of a
    // huge heap.
    if ((word & KernelFlags.COMPOUND_TAIL) != 0
        && compound
        && (entries[first] & Pagemap.EXCLUSIVE) != 0) {
      long distance = entries[first] - first;
      while (next < count && entries[next] == distance + next && flags[next] == word) {
        next++;
      }
    }
    while (next < count
        && flags[next] == word
        && shareCount(next) == shares
        && (compound ? continuesFolio(next) : node(next) == node)) {
      next++;
    }
    return next - first;
  }

  long entry(int index) {
    return entries[index];
  }

  /**
   * The kpageflags word, or {@link FrameFile#UNAVAILABLE}; what follows holds only where it is
   * available.
   */
  long flags(int index) {
    return flags[index];
  }

  long folioPages(int index) throws IOException {
    return folios.pagesOf(frames, flags, count, index);
  }

  long shareCount(int index) {
    return (entries[index] & Pagemap.EXCLUSIVE) != 0 ? 1 : counts[index];
  }

  int node(int index) {
    return nodes.nodeOf(frames[index]);
  }

  @Override
  public void close() throws IOException {
    pagemap.close();
    kpageflags.close();
    kpagecount.close();
  }
}
