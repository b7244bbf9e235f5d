package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Folios;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.FrameNodes;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.SystemRoot;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** All that the kernel tells root about a batch of neighbouring pages. */
public final class FrameBatch implements Closeable {
  private final AddressSpace space;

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
  private final @Nullable ExecutorService sideThread;
  final long[] flags = new long[Pagemap.BATCH];
  int count;

  /** A long walk may use a second thread until this is closed. */
  FrameBatch(AddressSpace space, boolean longWalk) throws IOException {
    this.space = space;
    SystemRoot root = space.process.root();
    folios = new Folios(space.kpageflags());
    nodes = new FrameNodes(root);
    kpagecount = new FrameFile(space.process, "kpagecount");
    kpagecgroup =
        root.path("/proc/kpagecgroup").toFile().canRead()
            ? new FrameFile(space.process, "kpagecgroup")
            : null;
    // For small pages the cgroups cost as much as the flags. No thread is started inside a target.
    sideThread =
        kpagecgroup != null
                && longWalk
                && !space.process.isSelf()
                && Runtime.getRuntime().availableProcessors() > 1
            ? Executors.newSingleThreadExecutor()
            : null;
  }

  /** Reads at most {@link Pagemap#BATCH} pages. */
  public void read(long start, int pages) throws IOException {
    boolean smallLately = count > 0 && (flags[count / 2] & KernelFlags.COMPOUND_TAIL) == 0;
    count = pages;
    space.pagemap().read(start, entries, count);
    Pagemap.frames(entries, frames, count);
    FrameFile cgroupFile = kpagecgroup;
    Future<?> side =
        !smallLately || sideThread == null || cgroupFile == null
            ? null
            : sideThread.submit(
                () -> {
                  cgroupFile.read(frames, cgroups, count);
                  return null;
                });
    space.readFlags(start, entries, frames, flags, count);
    readShareCounts();
    if (side != null) {
      await(side);
    } else if (kpagecgroup != null) {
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

  private static void await(Future<?> read) throws IOException {
    try {
      read.get();
    } catch (ExecutionException e) {
      throw new CannotMeasure("cannot read /proc/kpagecgroup: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the census was interrupted");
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
    if (sideThread != null) {
      sideThread.shutdown();
    }
    kpagecount.close();
    if (kpagecgroup != null) {
      kpagecgroup.close();
    }
  }
}
