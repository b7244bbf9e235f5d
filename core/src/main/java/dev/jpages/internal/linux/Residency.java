package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;

/**
 * Tells from pagemap whether a page is present. Only "present" is remembered, because an absent
 * page may be touched at any moment.
 */
final class Residency implements Closeable {
  /** A window's pages are the bits of one word. */
  private static final int WINDOW_PAGES = Long.SIZE;

  /** A prime, so that windows at aligned addresses do not share a slot. */
  private static final int SLOTS = 251;

  private final WordFile pagemap;
  private final long pageSize;
  private final long[] entries = new long[WINDOW_PAGES];
  private final long[] windows = new long[SLOTS];
  private final long[] present = new long[SLOTS];

  Residency(LinuxProcess process) throws IOException {
    pageSize = process.root().pageSize();
    pagemap = new WordFile(process.path("pagemap"), false);
  }

  void forget() {
    Arrays.fill(present, 0);
  }

  /** The page's pagemap entry; of a present page, only the bit that says so can be relied on. */
  long entry(long address) throws IOException {
    long page = address / pageSize;
    long window = page / WINDOW_PAGES;
    int index = (int) (page % WINDOW_PAGES);
    int slot = (int) (window % SLOTS);
    if (windows[slot] == window && (present[slot] & (1L << index)) != 0) {
      return Pagemap.PRESENT;
    }
    int count = pagemap.read(window * WINDOW_PAGES, entries, WINDOW_PAGES);
    windows[slot] = window;
    present[slot] = 0;
    for (int i = 0; i < count; i++) {
      present[slot] |= Pagemap.isPresent(entries[i]) ? 1L << i : 0;
    }
    if (index >= count) {
      throw ProcessMemory.unreadable(address);
    }
    return entries[index];
  }

  @Override
  public void close() throws IOException {
    pagemap.close();
  }
}
