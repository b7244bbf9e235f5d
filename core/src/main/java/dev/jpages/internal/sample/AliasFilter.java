package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.RangeSet;
import java.util.EnumMap;
import java.util.Map;

/**
 * Passes each page on once. A page with several {@link Aliases} may be present in any of its views,
 * so these pages are held back until all views have been seen.
 */
final class AliasFilter implements PageSink {
  private final Aliases aliases;
  private final PageSink sink;
  private final Map<Backing, RangeSet.Builder> heldBack = new EnumMap<>(Backing.class);
  private final RangeSet.Builder unsure = new RangeSet.Builder();

  /** Of the pages that were held back: where they are present, and where they were counted. */
  private RangeSet resident = RangeSet.EMPTY;

  private RangeSet counted = RangeSet.EMPTY;

  AliasFilter(Aliases aliases, PageSink sink) {
    this.aliases = aliases;
    this.sink = sink;
    for (Backing backing : Backing.values()) {
      heldBack.put(backing, new RangeSet.Builder());
    }
  }

  @Override
  public void run(long start, long end, Backing backing) {
    if (start == end) {
      return;
    }
    if (!aliases.involved.touches(start, end)) {
      sink.run(start, end, backing);
      return;
    }
    RangeSet run = RangeSet.of(start, end);
    sink.runs(run.minus(aliases.involved), backing);
    heldBack(backing).addAll(run.intersect(aliases.involved));
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    RangeSet repeated = pages.intersect(aliases.involved);
    unsure.addAll(repeated);
    sink.partlyHuge(pages.minus(repeated), Math.max(0, least - repeated.bytes()), most);
  }

  /**
   * Passes on the pages that were held back, each with the best backing that a view gives it.
   * Returns the bytes that RSS counts too often.
   */
  long finish() {
    sink.runs(takeUncounted(heldBack(Backing.HUGETLB)), Backing.HUGETLB);
    sink.runs(takeUncounted(heldBack(Backing.HUGE)), Backing.HUGE);
    RangeSet maybeHuge = takeUncounted(unsure);
    sink.partlyHuge(maybeHuge, 0, maybeHuge.bytes());
    sink.runs(takeUncounted(heldBack(Backing.SMALL)), Backing.SMALL);
    sink.runs(aliases.canonical(heldBack(Backing.SWAPPED).build()).minus(counted), Backing.SWAPPED);
    return resident.bytes() - counted.bytes();
  }

  /**
   * After {@link #finish}: the addresses at which to look at the pages of canonical ranges. For
   * each page, that is a view in which it is present.
   */
  RangeSet observable(RangeSet ranges) {
    RangeSet missing = ranges.intersect(aliases.involved).minus(resident);
    RangeSet result = ranges;
    for (Aliases.View view : aliases.views()) {
      if (missing.isEmpty()) {
        break;
      }
      RangeSet inView = resident.intersect(RangeSet.of(view.start(), view.end()));
      RangeSet found = inView.shifted(view.shift()).intersect(missing);
      if (!found.isEmpty()) {
        missing = missing.minus(found);
        result = result.minus(found).union(found.shifted(-view.shift()));
      }
    }
    return result;
  }

  private RangeSet takeUncounted(RangeSet.Builder seen) {
    RangeSet present = seen.build();
    RangeSet pages = aliases.canonical(present).minus(counted);
    counted = counted.union(pages);
    resident = resident.union(present);
    return pages;
  }

  private RangeSet.Builder heldBack(Backing backing) {
    return requireNonNull(heldBack.get(backing));
  }
}
