package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Steps through pages in address order, holding one batch at a time. */
public final class PageCursor implements Closeable {
  private final long pageSize;
  private final RangeSet pageNumbers;
  private final RangeSet populated;
  private final boolean maySwap;
  private final @Nullable FrameBatch batch;
  private final Pagemap pagemap;
  private final @Nullable FrameFile kpagecgroup;
  private final long[] cgroups = new long[Pagemap.BATCH];
  private final long[] entries = new long[Pagemap.BATCH];
  private int range;
  private long page;
  private long batchStart;
  private long batchEnd;

  /** Both sets hold page numbers, which, unlike addresses, are never negative. */
  PageCursor(Snapshot snapshot, RangeSet pageNumbers, RangeSet populated) throws IOException {
    this.pageNumbers = pageNumbers;
    this.populated = populated;
    pageSize = snapshot.pageSize();
    maySwap = snapshot.maySwap();
    batch =
        KpageflagsEvidence.obstacle(snapshot) == null
            ? new FrameBatch(snapshot.process(), new KsmFlag(snapshot))
            : null;
    pagemap = new Pagemap(snapshot.process());
    kpagecgroup =
        batch != null && CgroupCounter.isAvailable(snapshot.process())
            ? new FrameFile(snapshot.process(), "kpagecgroup")
            : null;
    Arrays.fill(cgroups, PageRow.UNKNOWN);
  }

  public boolean hasNext() {
    while (range < pageNumbers.count() && page >= pageNumbers.end(range)) {
      range++;
    }
    if (range == pageNumbers.count()) {
      return false;
    }
    page = Math.max(page, pageNumbers.start(range));
    return true;
  }

  /**
   * After {@link #hasNext}: how many pages from the next one on are known to be absent without a
   * look.
   */
  public long absentAhead() {
    int index = populated.indexFrom(page);
    long end = index == populated.count() ? Long.MAX_VALUE : populated.start(index);
    return Math.max(0, Math.min(end, pageNumbers.end(range)) - page);
  }

  public void skip(long pages) {
    page += pages;
  }

  /** After {@link #hasNext}: the next page. */
  public PageRow next() throws IOException {
    long address = page * pageSize;
    if (page >= batchEnd) {
      if (absentAhead() > 0) {
        page++;
        return PageRow.of(address, 0, false);
      }
      int count = (int) Math.min(Pagemap.BATCH, populated.end(populated.indexFrom(page)) - page);
      if (batch == null) {
        pagemap.read(address, entries, count);
      } else {
        batch.read(address, count);
        if (kpagecgroup != null) {
          kpagecgroup.read(batch.frames, cgroups, count);
        }
      }
      batchStart = page;
      batchEnd = page + count;
    }
    int index = (int) (page++ - batchStart);
    if (batch == null) {
      return PageRow.of(address, entries[index], maySwap);
    }
    return batch.flags(index) == FrameFile.UNAVAILABLE
        ? PageRow.of(address, batch.entry(index), maySwap)
        : PageRow.of(address, batch, index, pageSize, cgroups[index]);
  }

  @Override
  public void close() throws IOException {
    pagemap.close();
    if (kpagecgroup != null) {
      kpagecgroup.close();
    }
    if (batch != null) {
      batch.close();
    }
  }
}
