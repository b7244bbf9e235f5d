package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The table of areas. Each figure keeps its exact bytes in {@code data-bytes}. */
final class AreaSection {
  private AreaSection() {}

  static void append(Html html, Report report) {
    html.section("areas", "Areas")
        .table("Area", "Committed", "Resident", "Swapped", "Huge", "Share", "Huge, then the rest");
    for (AreaRow row : AreaRow.of(report)) {
      if (row.isEmptyPart()) {
        continue;
      }
      switch (row.kind()) {
        case AREA -> html.open("tr", "data-area", row.name());
        case IN_USE, PART -> html.open("tr.part", "data-part", row.name());
        case PART_IN_USE -> html.open("tr.part.inner", "data-part", row.name());
        case TOTAL -> html.open("tr.total");
      }
      html.element("th", row.label(), "scope", "row");
      for (AreaRow.Cell cell :
          List.of(row.committed(), row.resident(), row.swapped(), row.huge())) {
        appendCell(html, cell);
      }
      appendBar(html.element("td", Wording.share(row.backed())).open("td"), row.backed());
      html.close().close();
    }

    html.endTable().close();
  }

  /** The huge share as a bar: sure, possible, small. Nothing where there is no share. */
  static void appendBar(Html html, Backed backed) {
    Share share = backed.hugeShare();
    if (share != null) {
      html.open("svg.bar", "role", "img", "aria-label", share.text() + " on huge pages")
          .element("rect.rest", "", "width", "100%", "height", "100%")
          .element("rect.maybe", "", "width", percent(share.max()), "height", "100%")
          .element("rect.sure", "", "width", percent(share.min()), "height", "100%")
          .close();
    }
  }

  private static String percent(double fraction) {
    return Math.round(Math.min(1, fraction) * 1000) / 10.0 + "%";
  }

  private static void appendCell(Html html, AreaRow.Cell cell) {
    String tag = cell.text().equals(Wording.UNKNOWN) ? "td.quiet" : "td";
    String bytes = Objects.toString(cell.bytes(), "");
    boolean isExact = cell.bytes() != null && cell.reason().isEmpty();
    String tip = isExact ? String.format(Locale.ROOT, "%,d bytes", cell.bytes()) : cell.reason();
    html.element(
        tag, cell.text(), "data-field", cell.field(), "data-bytes", bytes, "data-tip", tip);
  }
}
