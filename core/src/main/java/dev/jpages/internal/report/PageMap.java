package dev.jpages.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture of an area: a letter for each cell of {@code cellBytes}, which names what backs most of
 * its pages.
 */
public record PageMap(long cellBytes, List<Segment> segments) {
  public static final char HUGE = 'H';
  public static final char MID_SIZE = 'm';
  public static final char SMALL = 's';
  public static final char SWAPPED = 'w';
  public static final char ABSENT = '.';

  /** Resident, but the evidence does not tell whether it is huge. */
  public static final char UNSURE = '?';

  /**
   * Cells that follow one another from the address {@code start}.
   *
   * @param parts for each cell, the index of its main part in the area's {@code parts} as a digit,
   *     or '.'
   */
  public record Segment(String start, String cells, @Nullable String parts) {}
}
