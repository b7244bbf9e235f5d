package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;
import java.util.List;

/** Tells several sinks the same. */
final class AllSinks implements PageSink {
  private final PageSink[] sinks;

  AllSinks(List<? extends PageSink> sinks) {
    this.sinks = sinks.toArray(new PageSink[0]);
  }

  @Override
  public void run(long start, long end, Backing backing) {
    for (PageSink sink : sinks) {
      sink.run(start, end, backing);
    }
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    for (PageSink sink : sinks) {
      sink.partlyHuge(pages, least, most);
    }
  }
}
