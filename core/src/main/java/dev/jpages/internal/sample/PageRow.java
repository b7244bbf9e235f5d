package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Pagemap;
import java.io.IOException;

/**
 * What the kernel tells of one page. A number that it does not tell is {@link #UNKNOWN}.
 *
 * @param word the {@link FlagWord}
 * @param kpageflags the whole word, with the bits that have no stable meaning
 * @param cgroup the inode of the charged cgroup's directory, or 0 if none is charged
 */
public record PageRow(
    long address,
    long word,
    long frame,
    long swapType,
    long swapOffset,
    long kpageflags,
    long folioBytes,
    long shareCount,
    long cgroup,
    long node) {
  public static final long UNKNOWN = -1;

  /** A page of which pagemap's entry is all that is known. */
  static PageRow of(long address, long entry, boolean maySwap) {
    long word = FlagWord.of(entry, FrameFile.UNAVAILABLE, maySwap);
    // Offset 0 is a swap area's header, so it means "hidden", as frame 0 does.
    boolean placed = (word & Pagemap.SWAP) != 0 && Pagemap.swapOffset(entry) != 0;
    return new PageRow(
        address,
        word,
        Pagemap.frame(entry) == 0 ? UNKNOWN : Pagemap.frame(entry),
        placed ? Pagemap.swapType(entry) : UNKNOWN,
        placed ? Pagemap.swapOffset(entry) : UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN);
  }

  static PageRow of(long address, FrameBatch batch, int index, long pageSize, long cgroup)
      throws IOException {
    long entry = batch.entry(index);
    long flags = batch.flags(index);
    // The zero pages are in no folio of the process, and nobody counts their mappings.
    boolean zero = (flags & KernelFlags.ZERO_PAGE) != 0;
    return new PageRow(
        address,
        FlagWord.of(entry, flags, false),
        Pagemap.frame(entry),
        UNKNOWN,
        UNKNOWN,
        flags & ~FlagWord.KSM_UNKNOWN,
        zero ? UNKNOWN : batch.folioPages(index) * pageSize,
        zero ? UNKNOWN : batch.shareCount(index),
        cgroup,
        batch.node(index));
  }

  public boolean has(long mask) {
    return (word & mask) != 0;
  }
}
