package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Folios;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.FrameNodes;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.SystemRoot;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All that the kernel tells root about a batch of neighbouring pages. */
public final class FrameBatch implements Closeable {
  private final KsmFlag ksm;
  private final Pagemap pagemap;
  private final FrameFile kpageflags;
  private final FrameFile kpagecount;
  private final @Nullable FrameFile kpagecgroup;
  private final Folios folios;
  private final FrameNodes nodes;
  private final long[] entries = new long[Pagemap.BATCH];
  private final long[] frames = new long[Pagemap.BATCH];
  private final long[] asked = new long[Pagemap.BATCH];
  private final int[] firsts = new int[Pagemap.BATCH];
  private final long[] counts = new long[Pagemap.BATCH];
  private final long[] cgroups = new long[Pagemap.BATCH];

  final long[] flags = new long[Pagemap.BATCH];
  int count;

  /** Opens files of its own, so that two threads can each read a batch. */
  FrameBatch(LinuxProcess process, KsmFlag ksm) throws IOException {
    this.ksm = ksm;
    SystemRoot root = process.root();
    pagemap = new Pagemap(process);
    kpageflags = new FrameFile(process, "kpageflags");
    folios = new Folios(kpageflags);
    nodes = new FrameNodes(root);
    kpagecount = new FrameFile(process, "kpagecount");
    kpagecgroup =
        root.path("/proc/kpagecgroup").toFile().canRead()
            ? new FrameFile(process, "kpagecgroup")
            : null;
  }

  /** Reads at most {@link Pagemap#BATCH} pages. */
  public void read(long start, int pages) throws IOException {
    count = pages;
    pagemap.read(start, entries, count);
    Pagemap.frames(entries, frames, count);
    kpageflags.read(frames, flags, count);
    ksm.mend(start, entries, flags, count);
    readShareCounts();
    if (kpagecgroup != null) {
      readCgroups(kpagecgroup);
    }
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

  /** A folio is charged as a whole, so only the first page of each is looked up. */
  private void readCgroups(FrameFile file) throws IOException {
    int lookUps = 0;
    for (int i = 0; i < count; i++) {
      if (!continuesFolio(i)) {
        firsts[lookUps] = i;
        asked[lookUps++] = frames[i];
      }
    }
    file.read(asked, cgroups, lookUps);
    // Backwards, so that each answer is spread before it is overwritten.
    for (int end = count; lookUps > 0; end = firsts[lookUps]) {
      lookUps--;
      Arrays.fill(cgroups, firsts[lookUps], end, cgroups[lookUps]);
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
        && cgroups[next] == cgroups[first]
        && shareCount(next) == shares
        && (compound ? continuesFolio(next) : node(next) == node)) {
      next++;
    }
    return next - first;
  }

  public long entry(int index) {
    return entries[index];
  }

  /**
   * The kpageflags word, or {@link FrameFile#UNAVAILABLE}; what follows holds only where it is
   * available.
   */
  public long flags(int index) {
    return flags[index];
  }

  public long folioPages(int index) throws IOException {
    return folios.pagesOf(frames, flags, count, index);
  }

  public long shareCount(int index) {
    return (entries[index] & Pagemap.EXCLUSIVE) != 0 ? 1 : counts[index];
  }

  public boolean hasCgroups() {
    return kpagecgroup != null;
  }

  /**
   * The inode of the charged cgroup's directory: 0 if none is charged, -1 if the kernel has no
   * memory cgroups.
   */
  public long cgroup(int index) {
    return kpagecgroup == null ? FrameFile.UNAVAILABLE : cgroups[index];
  }

  public int node(int index) {
    return nodes.nodeOf(frames[index]);
  }

  @Override
  public void close() throws IOException {
    pagemap.close();
    kpageflags.close();
    kpagecount.close();
    if (kpagecgroup != null) {
      kpagecgroup.close();
    }
  }
}
