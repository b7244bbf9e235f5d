package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.PageMap;
import java.util.ArrayList;
import java.util.List;

/** Gathers an area's {@link PageMap}. Cells grow until a fixed number of them covers the area. */
final class PageMapPainter {
  /** A part is drawn as one digit. */
  static final int MAX_PARTS = 10;

  // On a tie the earlier letter wins, so that a half-huge cell never looks better than it is.
  private static final String LETTERS =
      "" + PageMap.SWAPPED + PageMap.SMALL + PageMap.MID_SIZE + PageMap.UNSURE + PageMap.HUGE;

  private final long cellBytes;
  private final RangeSet covered;
  private final int[] firstCell;
  private final long[] bytes;

  PageMapPainter(RangeSet ranges, long pmdSize, int maxCells) {
    long size = pmdSize;
    RangeSet widened = ranges.widenedTo(size);
    while (widened.bytes() / size > maxCells) {
      size *= 2;
      widened = widened.widenedTo(size);
    }
    cellBytes = size;
    covered = widened;
    firstCell = new int[covered.count() + 1];
    for (int i = 0; i < covered.count(); i++) {
      firstCell[i + 1] = firstCell[i] + (int) ((covered.end(i) - covered.start(i)) / size);
    }
    bytes = new long[firstCell[covered.count()] * LETTERS.length()];
  }

  void add(long start, long end, char letter) {
    spread(bytes, LETTERS.length(), LETTERS.indexOf(letter), start, end);
  }

  private void spread(long[] counts, int width, int column, long start, long end) {
    for (int i = covered.indexFrom(start); i < covered.count() && covered.start(i) < end; i++) {
      long stop = Math.min(end, covered.end(i));
      for (long from = Math.max(start, covered.start(i)); from < stop; ) {
        long to = Math.min(stop, (from & -cellBytes) + cellBytes);
        counts[(firstCell[i] + (int) ((from - covered.start(i)) / cellBytes)) * width + column] +=
            to - from;
        from = to;
      }
    }
  }

  PageMap draw(List<RangeSet> parts) {
    int cellCount = firstCell[covered.count()];
    long[] partBytes = new long[cellCount * parts.size()];
    for (int part = 0; part < parts.size(); part++) {
      RangeSet ranges = parts.get(part);
      for (int i = 0; i < ranges.count(); i++) {
        spread(partBytes, parts.size(), part, ranges.start(i), ranges.end(i));
      }
    }
    for (int cell = 0; cell < cellCount; cell++) {
      // The census names the mid-size pages after the evidence has counted them as small.
      bytes[cell * LETTERS.length() + LETTERS.indexOf(PageMap.SMALL)] -=
          bytes[cell * LETTERS.length() + LETTERS.indexOf(PageMap.MID_SIZE)];
    }
    List<PageMap.Segment> segments = new ArrayList<>();
    for (int i = 0; i < covered.count(); i++) {
      segments.add(
          new PageMap.Segment(
              AddressRange.hex(covered.start(i)),
              letters(bytes, LETTERS, i),
              parts.isEmpty()
                  ? null
                  : letters(partBytes, "0123456789".substring(0, parts.size()), i)));
    }
    return new PageMap(cellBytes, segments);
  }

  private String letters(long[] counts, String alphabet, int segment) {
    char[] letters = new char[firstCell[segment + 1] - firstCell[segment]];
    int width = alphabet.length();
    for (int cell = 0; cell < letters.length; cell++) {
      letters[cell] = PageMap.ABSENT;
      long most = 0;
      for (int column = 0; column < width; column++) {
        long count = counts[(firstCell[segment] + cell) * width + column];
        if (count > most) {
          most = count;
          letters[cell] = alphabet.charAt(column);
        }
      }
    }
    return new String(letters);
  }
}
