package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Walks a process's populated pages with {@code PAGEMAP_SCAN}, in steps short enough that it does
 * not feel them.
 */
public final class PagemapScan implements Closeable {
  public static final long PRESENT = 1 << 3;
  public static final long SWAPPED = 1 << 4;
  public static final long ZERO_PAGE = 1 << 5;
  public static final long HUGE = 1 << 6;
  public static final long GUARD = 1 << 8;

  // The kernel holds the mapping lock for a whole call, so pages, span and mappings are all capped.
  private static final long STEP_PAGES = 32_768;
  private static final long STEP_SPAN = 1L << 30;
  private static final int STEP_MAPPINGS = 256;
  private static final long BUSY_NANOS = 100_000;
  private static final long PAUSE_NANOS = 50_000;

  // No more than the kernel's own buffer: with more, some kernels return a stale walk_end.
  private static final int MAX_REGIONS = 512;

  /** Receives runs of pages with equal categories, in address order. */
  public interface Visitor {
    void run(long start, long end, long categories) throws IOException;
  }

  private final ScanIoctl ioctl;
  private final long[] argument = new long[12];
  private final long[] regions = new long[3 * MAX_REGIONS];
  private long categories = PRESENT | SWAPPED | ZERO_PAGE | HUGE | GUARD;

  public PagemapScan(ScanIoctl.Opener opener, LinuxProcess process) throws IOException {
    ioctl = opener.open(process);
    // GUARD came with Linux 6.15; before it, asking for it is an error.
    if (call(0, 0) < 0) {
      categories &= ~GUARD;
      if (call(0, 0) < 0) {
        ioctl.close();
        throw new CannotMeasure("this kernel has no PAGEMAP_SCAN, which came with Linux 6.7");
      }
    }
  }

  /**
   * Visits the present and swapped pages of the mappings, as far as they lie between the addresses.
   */
  public void scan(List<Mapping> mappings, long from, long to, Visitor visitor) throws IOException {
    long position = from;
    long span = STEP_SPAN;
    long busy = 0;
    for (int index = 0; index < mappings.size() && position < to; ) {
      if (!mappings.get(index).inUserSpace() || mappings.get(index).end() <= position) {
        index++;
        continue;
      }
      position = Math.max(position, mappings.get(index).start());
      int last = Math.min(index + STEP_MAPPINGS, mappings.size()) - 1;
      while (!mappings.get(last).inUserSpace()) {
        last--;
      }
      long end = Math.min(Math.min(position + span, mappings.get(last).end()), to);
      if (end <= position) {
        return;
      }
      long began = System.nanoTime();
      int count = call(position, end);
      long took = System.nanoTime() - began;
      if (count < 0 || argument[4] <= position) {
        throw new CannotMeasure(
            "PAGEMAP_SCAN failed with errno " + -count + "; try --evidence smaps");
      }
      position = argument[4];
      for (int i = 0; i < count; i++) {
        visitor.run(regions[3 * i], regions[3 * i + 1], regions[3 * i + 2]);
        position = Math.max(position, regions[3 * i + 1]);
      }
      // An untouched reservation has no page tables, so the kernel crosses terabytes of it at once.
      span = count == 0 && took < BUSY_NANOS ? Math.min(span * 4, 1L << 44) : STEP_SPAN;
      busy += took;
      if (busy > BUSY_NANOS) {
        // Lets a waiting writer take the lock, which back-to-back readers would win again.
        LockSupport.parkNanos(PAUSE_NANOS);
        busy = 0;
      }
    }
  }

  private int call(long start, long end) {
    argument[0] = argument.length * (long) Long.BYTES;
    argument[2] = start;
    argument[3] = end;
    argument[6] = MAX_REGIONS;
    argument[7] = STEP_PAGES;
    argument[10] = PRESENT | SWAPPED;
    argument[11] = categories;
    return ioctl.call(argument, regions);
  }

  @Override
  public void close() throws IOException {
    ioctl.close();
  }
}
