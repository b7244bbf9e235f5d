package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A process's {@code pagemap}: one entry for each virtual page. */
public final class Pagemap implements Closeable {
  /** The most entries that one {@link #read} gives. */
  public static final int BATCH = WordFile.BATCH;

  public static final long ABSENT = 0;
  public static final long SOFT_DIRTY = 1L << 55;
  public static final long EXCLUSIVE = 1L << 56;
  public static final long UFFD_WP = 1L << 57;
  public static final long GUARD = 1L << 58;
  public static final long FILE_OR_SHARED = 1L << 61;
  public static final long SWAP = 1L << 62;
  public static final long PRESENT = 1L << 63;

  private static final long FRAME_MASK = (1L << 55) - 1;

  // Before Linux 4.2 these bits may hold the page shift, which would read as markers.
  private static final long PAGE_SHIFT_BITS = UFFD_WP | GUARD | (1L << 59);

  // The kernel takes the highest of the 32 swap types for migration, device memory and markers.
  private static final int FIRST_SPECIAL_SWAP_TYPE = 23;

  private final LinuxProcess process;
  private final WordFile file;
  private final long pageSize;
  private final boolean showsPageShift;

  public Pagemap(LinuxProcess process) throws IOException {
    this.process = process;
    pageSize = process.root().pageSize();
    showsPageShift = process.root().kernelIsBefore(4, 2);
    file = new WordFile(process.path("pagemap"), false);
  }

  /**
   * Reads the entries of {@code count} pages of user space, from the one that holds the address.
   */
  public void read(long address, long[] entries, int count) throws IOException {
    if (file.read(address / pageSize, entries, count) < count) {
      throw new CannotMeasure("process " + process.pid() + " exited during the sample");
    }
    for (int i = 0; showsPageShift && i < count; i++) {
      entries[i] &= ~PAGE_SHIFT_BITS;
    }
  }

  /** Whether the kernel shows frame numbers to this reader; without CAP_SYS_ADMIN all are zero. */
  public boolean showsFrames(List<Mapping> mappings) throws IOException {
    long[] entries = new long[64];
    for (Mapping mapping : mappings) {
      if (mapping.inUserSpace() && mapping.accessible()) {
        int count = (int) Math.min(entries.length, mapping.size() / pageSize);
        read(mapping.start(), entries, count);
        for (int i = 0; i < count; i++) {
          if (isPresent(entries[i])) {
            return frame(entries[i]) != 0;
          }
        }
      }
    }
    return false;
  }

  public static boolean isPresent(long entry) {
    return (entry & PRESENT) != 0;
  }

  /** The frame number; 0 if the page is absent or frames are hidden. */
  public static long frame(long entry) {
    return isPresent(entry) ? entry & FRAME_MASK : 0;
  }

  public static void frames(long[] entries, long[] frames, int count) {
    for (int i = 0; i < count; i++) {
      frames[i] = entries[i] & FRAME_MASK & (entries[i] >> 63);
    }
  }

  /**
   * In swap. Guard markers and migrating pages set the same bit, and are left out where the entry
   * tells.
   */
  public static boolean isSwapped(long entry) {
    return (entry & (SWAP | GUARD)) == SWAP && swapType(entry) < FIRST_SPECIAL_SWAP_TYPE;
  }

  public static int swapType(long entry) {
    return (int) (entry & 0x1f);
  }

  public static long swapOffset(long entry) {
    return (entry & FRAME_MASK) >>> 5;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
