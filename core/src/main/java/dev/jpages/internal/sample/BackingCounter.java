package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.PageMap;
import dev.jpages.internal.report.Portion;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up the pages that fall into one set of ranges, to the byte. */
final class BackingCounter implements PageSink {
  private static final String BOUNDS_ONLY =
      "without PAGEMAP_SCAN the kernel gives huge totals per mapping, and this is a part of one";

  final RangeSet ranges;
  private final @Nullable PageMapPainter painter;
  long resident;
  long swapped;
  long hugetlb;
  long hugeMin;
  long hugeMax;

  BackingCounter(RangeSet ranges, @Nullable PageMapPainter painter) {
    this.ranges = ranges;
    this.painter = painter;
  }

  @Override
  public void run(long start, long end, Backing backing) {
    long bytes =
        take(
            start,
            end,
            switch (backing) {
              case SMALL -> PageMap.SMALL;
              case HUGE, HUGETLB -> PageMap.HUGE;
              case SWAPPED -> PageMap.SWAPPED;
            });
    if (backing == Backing.SWAPPED) {
      swapped += bytes;
      return;
    }
    resident += bytes;
    if (backing != Backing.SMALL) {
      hugeMin += bytes;
      hugeMax += bytes;
      hugetlb += backing == Backing.HUGETLB ? bytes : 0;
    }
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    long bytes = 0;
    for (int i = 0; i < pages.count(); i++) {
      bytes += take(pages.start(i), pages.end(i), PageMap.UNSURE);
    }
    resident += bytes;
    hugeMin += Math.max(0, least - (pages.bytes() - bytes));
    hugeMax += Math.min(bytes, most);
  }

  private long take(long start, long end, char letter) {
    long bytes = 0;
    for (int i = ranges.indexFrom(start); i < ranges.count() && ranges.start(i) < end; i++) {
      long from = Math.max(start, ranges.start(i));
      long to = Math.min(end, ranges.end(i));
      bytes += to - from;
      if (painter != null) {
        painter.add(from, to, letter);
      }
    }
    return bytes;
  }

  /** Adds the figures of a counter whose ranges lie elsewhere. */
  void add(BackingCounter other) {
    resident += other.resident;
    swapped += other.swapped;
    hugetlb += other.hugetlb;
    hugeMin += other.hugeMin;
    hugeMax += other.hugeMax;
  }

  /** The resident bytes that are not proven huge. */
  long smallBytes() {
    return resident - hugeMin;
  }

  @Nullable Long hugeBytes() {
    return hugeMin == hugeMax ? Long.valueOf(hugeMin) : null;
  }

  @Nullable Bounds hugeBounds() {
    return hugeMin == hugeMax ? null : new Bounds(hugeMin, hugeMax);
  }

  Map<String, String> unknown() {
    return hugeMin == hugeMax ? Map.of() : Map.of("hugeBytes", BOUNDS_ONLY);
  }

  Portion portion(@Nullable String name, @Nullable String start, @Nullable String path) {
    return new Portion(
        name, start, path, ranges.bytes(), resident, hugeBytes(), hugeBounds(), unknown());
  }
}
