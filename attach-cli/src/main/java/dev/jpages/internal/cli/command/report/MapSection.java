package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * The page maps. A kind has a pattern as well as a colour, and the heap's parts are named above
 * their cells.
 */
final class MapSection {
  // The style sheet lays out 64 cells a row, and half of that on a narrow screen.
  private static final int ROW = 64;

  private MapSection() {}

  static void append(Html html, Report report) {
    html.section("map", "Page map");
    List<Area> areas = report.areas().stream().filter(Picture::existsFor).toList();
    if (areas.isEmpty()) {
      html.element("p.quiet", "This report holds no page map.").close();
      return;
    }
    html.open("p.legend");
    for (CellKind kind : CellKind.values()) {
      html.open("span").element("i", "", "class", styleOf(kind)).text(kind.label()).close();
    }
    html.close();
    for (Area area : areas) {
      Picture picture = Picture.of(area);
      html.open("figure", "data-area", area.name())
          .open("figcaption")
          .element("b", area.name())
          .element(
              "span",
              picture == null
                  ? Picture.DAMAGED
                  : Sizes.text(picture.cellBytes())
                      + " a cell, from "
                      + AddressRange.hex(picture.cells().get(0).address()))
          .close();
      if (picture != null) {
        appendCells(html, picture);
      }
      html.close();
    }
    html.element(
            "p.quiet",
            "A cell shows what backs most of its pages; a bar between cells is a jump in the"
                + " addresses. Point at a cell for its details.")
        .close();
  }

  private static void appendCells(Html html, Picture picture) {
    Set<String> parts = picture.parts();
    html.open(
        "div",
        "class",
        parts.isEmpty() ? "cells" : "cells parts",
        "role",
        "img",
        "aria-label",
        summary(picture));
    List<Picture.Cell> cells = picture.cells();
    for (int i = 0; i < cells.size(); i++) {
      Picture.Cell cell = cells.get(i);
      String tip =
          AddressRange.hex(cell.address())
              + "–"
              + AddressRange.hex(cell.address() + picture.cellBytes())
              + " · "
              + cell.kind().label()
              + (cell.part().isEmpty() ? "" : " · " + cell.part());
      boolean inPart = parts.contains(cell.part());
      html.open(
          "i",
          "class",
          styleOf(cell.kind()) + (cell.afterGap() ? " jump" : "") + (inPart ? " in" : ""),
          "data-tip",
          tip);
      if (inPart
          && (i % ROW == 0 || cell.afterGap() || !cell.part().equals(cells.get(i - 1).part()))) {
        html.element("b", label(cells, i));
      }
      html.close();
    }
    html.close();
  }

  /** The name of the part that starts here, or its initial if the name would run over its cells. */
  private static String label(List<Picture.Cell> cells, int first) {
    String part = cells.get(first).part();
    int end = first + 1;
    while (end < cells.size()
        && end % (ROW / 2) != 0
        && !cells.get(end).afterGap()
        && cells.get(end).part().equals(part)) {
      end++;
    }
    return (end - first) * 3 >= part.length() * 2 ? part : String.valueOf(Picture.initial(part));
  }

  private static String summary(Picture picture) {
    Map<CellKind, Integer> counts = new EnumMap<>(CellKind.class);
    picture.cells().forEach(cell -> counts.merge(cell.kind(), 1, Integer::sum));
    StringJoiner summary = new StringJoiner(", ", "Cells: ", "");
    counts.forEach((kind, count) -> summary.add(count + " " + kind.label()));
    return summary.toString();
  }

  private static String styleOf(CellKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
