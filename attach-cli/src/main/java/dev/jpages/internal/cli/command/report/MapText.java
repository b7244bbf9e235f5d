package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/**
 * The page maps of {@code report --map}: a character for each cell, and the heap's parts beneath.
 */
final class MapText {
  private static final int WIDEST = 128;
  private static final int NARROWEST = 16;
  private static final int ADDRESS_WIDTH = "0x7fffffffffff".length();

  private MapText() {}

  static String render(Report report, Style style) {
    StringBuilder out = new StringBuilder("\n");
    List<Area> areas = report.areas().stream().filter(Picture::existsFor).toList();
    if (areas.isEmpty()) {
      style.wrap(out, "", 0, "This report holds no page map.");
      return out.toString();
    }
    appendLegend(out, style);
    for (Area area : areas) {
      Picture picture = Picture.of(area);
      if (picture == null) {
        style.wrap(out, "\n", 0, area.name() + ": " + Picture.DAMAGED);
      } else {
        style.wrap(out, "\n", 0, title(area, picture));
        appendRows(out, picture, style);
      }
    }
    return out.toString();
  }

  private static void appendLegend(StringBuilder out, Style style) {
    int column = 0;
    for (CellKind kind : CellKind.values()) {
      int width = 2 + kind.label().length();
      if (column > 0) {
        boolean fits = column + 3 + width <= style.columns();
        out.append(fits ? "   " : "\n");
        column = fits ? column + 3 : 0;
      }
      out.append(kind.draw(1, style)).append(' ').append(kind.label());
      column += width;
    }
    style.wrap(
        out,
        "\n",
        0,
        "A cell shows what backs most of its pages; a space is a jump in the addresses.");
  }

  private static String title(Area area, Picture picture) {
    StringJoiner key = new StringJoiner(", ", "; beneath: ", "").setEmptyValue("");
    for (String part : picture.parts()) {
      key.add(Picture.initial(part) + " " + part);
    }
    return area.name() + ", " + Sizes.text(picture.cellBytes()) + " a cell" + key;
  }

  private static void appendRows(StringBuilder out, Picture picture, Style style) {
    List<Picture.Cell> cells = picture.cells();
    int addressWidth =
        cells.stream()
            .mapToInt(cell -> AddressRange.hex(cell.address()).length())
            .reduce(ADDRESS_WIDTH, Math::max);
    int margin = style.columns() - addressWidth - 2 >= NARROWEST ? addressWidth + 2 : 0;
    // A multiple of 16, so that the rows of one range start at round addresses.
    int width = Math.max(1, Math.min(WIDEST, style.columns() - margin) / NARROWEST) * NARROWEST;
    Set<String> parts = picture.parts();
    for (int from = 0; from < cells.size(); ) {
      int to = from + 1;
      for (int used = 1; to < cells.size(); to++) {
        used += cells.get(to).afterGap() ? 2 : 1;
        if (used > width) {
          break;
        }
      }
      if (margin > 0) {
        String address = AddressRange.hex(cells.get(from).address());
        out.append(" ".repeat(addressWidth - address.length())).append(address).append("  ");
      }
      appendCells(out, cells.subList(from, to), style);
      String beneath = partsLine(cells.subList(from, to), parts);
      if (!beneath.isEmpty()) {
        out.append(" ".repeat(margin)).append(beneath).append('\n');
      }
      from = to;
    }
  }

  private static void appendCells(StringBuilder out, List<Picture.Cell> row, Style style) {
    for (int from = 0; from < row.size(); ) {
      Picture.Cell first = row.get(from);
      int to = from + 1;
      while (to < row.size() && row.get(to).kind() == first.kind() && !row.get(to).afterGap()) {
        to++;
      }
      out.append(from > 0 && first.afterGap() ? " " : "")
          .append(first.kind().draw(to - from, style));
      from = to;
    }
    out.append('\n');
  }

  private static String partsLine(List<Picture.Cell> row, Set<String> parts) {
    StringBuilder line = new StringBuilder();
    for (Picture.Cell cell : row) {
      line.append(cell.afterGap() && !line.isEmpty() ? " " : "")
          .append(parts.contains(cell.part()) ? Picture.initial(cell.part()) : ' ');
    }
    return line.toString().stripTrailing();
  }
}
