package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;

/** Receives what the evidence saw, in any order, each page once. */
interface PageSink {
  void run(long start, long end, Backing backing);

  default void runs(RangeSet pages, Backing backing) {
    for (int i = 0; i < pages.count(); i++) {
      run(pages.start(i), pages.end(i), backing);
    }
  }

  /**
   * Resident pages of which between {@code least} and {@code most} bytes are huge, without a word
   * on which.
   */
  void partlyHuge(RangeSet pages, long least, long most);
}
