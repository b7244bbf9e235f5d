package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.PageMap;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An area's page map, checked and spelled out cell by cell. */
record Picture(long cellBytes, List<Cell> cells) {
  /** What to say of a map for which {@link #of} gives null. */
  static final String DAMAGED = "its map is damaged and was not drawn; save the report again";

  // Eight times what a sample stores.
  private static final int MAX_CELLS = 8192;
  private static final int LONGEST_NAME = 32;

  /**
   * One cell.
   *
   * @param afterGap whether addresses that are not the area's lie between the cell before and this
   *     one
   * @param part the name of the part that takes most of it; empty for none
   */
  record Cell(long address, CellKind kind, boolean afterGap, String part) {}

  /** Whether the area has a map with something on it. */
  static boolean existsFor(Area area) {
    return area.map() != null && !area.map().segments().isEmpty();
  }

  /** Null if the map is not one that a sample could have stored. */
  static @Nullable Picture of(Area area) {
    PageMap map = area.map();
    if (map == null || Long.bitCount(map.cellBytes()) != 1 || map.cellBytes() < 0) {
      return null;
    }
    List<Cell> cells = new ArrayList<>();
    for (PageMap.Segment segment : map.segments()) {
      Long start = address(segment.start());
      if (start == null || cells.size() + segment.cells().length() > MAX_CELLS) {
        return null;
      }
      for (int i = 0; i < segment.cells().length(); i++) {
        CellKind kind = CellKind.of(segment.cells().charAt(i));
        if (kind == null) {
          return null;
        }
        cells.add(
            new Cell(
                start + i * map.cellBytes(),
                kind,
                i == 0 && !cells.isEmpty(),
                part(area, segment, i)));
      }
    }
    return cells.isEmpty() ? null : new Picture(map.cellBytes(), cells);
  }

  /** The parts that hold objects, in the order in which they appear. */
  Set<String> parts() {
    Set<String> parts = new LinkedHashSet<>();
    for (Cell cell : cells) {
      parts.add(cell.part());
    }
    parts.remove("");
    parts.remove("free");
    return parts;
  }

  /** The letter that stands for a part where its name has no room. */
  static char initial(String part) {
    char first = part.charAt(0);
    return first >= 'a' && first <= 'z' ? Character.toUpperCase(first) : '*';
  }

  private static @Nullable Long address(String hex) {
    try {
      return hex.startsWith("0x") ? Long.parseUnsignedLong(hex.substring(2), 16) : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private static String part(Area area, PageMap.Segment segment, int cell) {
    String digits = segment.parts();
    if (digits == null || cell >= digits.length() || area.parts() == null) {
      return "";
    }
    int index = "0123456789".indexOf(digits.charAt(cell));
    if (index < 0 || index >= area.parts().size()) {
      return "";
    }
    String name = Objects.toString(area.parts().get(index).name(), "");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME));
  }
}
