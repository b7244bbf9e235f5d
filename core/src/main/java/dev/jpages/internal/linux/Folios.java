package dev.jpages.internal.linux;

import java.io.IOException;

/** Finds the size of the folio that a frame belongs to, from its run of one head and its tails. */
public final class Folios {
  // 16 GiB in 4 KiB pages; the largest hugetlb size of any architecture.
  private static final int MAX_ORDER = 22;

  private final FrameFile kpageflags;
  private long head;
  private long pages;

  public Folios(FrameFile kpageflags) {
    this.kpageflags = kpageflags;
  }

  /**
   * The pages in the folio of {@code frames[index]}. The batch saves reads where it holds the
   * neighbours.
   */
  public long pagesOf(long[] frames, long[] flags, int count, int index) throws IOException {
    long frame = frames[index];
    if ((flags[index] & (KernelFlags.COMPOUND_HEAD | KernelFlags.COMPOUND_TAIL)) == 0) {
      return 1;
    }
    if (frame < head || frame >= head + pages) {
      // A folio is aligned to its size, so only the frames at powers of two need a look.
      head = frame;
      while (Long.numberOfTrailingZeros(head) < MAX_ORDER
          && isTail(head, frames, flags, count, index)) {
        head &= head - 1;
      }
      pages = 2;
      while (pages < 1L << MAX_ORDER
          && (head & pages) == 0
          && isTail(head + pages, frames, flags, count, index)) {
        pages *= 2;
      }
    }
    return pages;
  }

  /** Whether a frame that is aligned to this many pages lies in a folio of at least that size. */
  public boolean isAtLeast(long frame, long size) throws IOException {
    return isTail(kpageflags.read(frame + size / 2));
  }

  private static boolean isTail(long word) {
    return word != FrameFile.UNAVAILABLE && (word & KernelFlags.COMPOUND_TAIL) != 0;
  }

  private boolean isTail(long frame, long[] frames, long[] flags, int count, int index)
      throws IOException {
    long at = index + frame - frames[index];
    long word =
        at >= 0 && at < count && frames[(int) at] == frame
            ? flags[(int) at]
            : kpageflags.read(frame);
    return isTail(word);
  }
}
