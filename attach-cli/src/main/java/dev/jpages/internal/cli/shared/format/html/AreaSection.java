package dev.jpages.internal.cli.shared.format.html;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Total;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The table of areas. Each figure keeps its exact bytes in {@code data-bytes}. */
final class AreaSection {
  private AreaSection() {}

  static void append(Html html, Report report) {
    html.section("areas", "Areas")
        .table("Area", "Committed", "Resident", "Swapped", "Huge", "Share", "Huge, then the rest");
    for (Area area : report.areas()) {
      html.open("tr", "data-area", area.name())
          .element(
              "th",
              area.name() + (area.count() == null ? "" : " (" + area.count() + ")"),
              "scope",
              "row");
      appendBytes(html, "committedBytes", area.committedBytes(), area.unknown());
      appendBytes(html, "residentBytes", area.residentBytes(), area.unknown());
      appendBytes(html, "swappedBytes", area.swappedBytes(), area.unknown());
      endRow(html, area, area.unknown());
      if (area.inUse() != null) {
        appendPortion(html, "in use", "part", area.inUse());
      }
      for (Portion part : area.parts() == null ? List.<Portion>of() : area.parts()) {
        if (part.residentBytes() > 0) {
          appendPortion(
              html,
              String.valueOf(part.name()),
              "free".equals(part.name()) ? "part" : "part inner",
              part);
        }
      }
    }
    Total total = report.total();
    html.open("tr", "class", "total").element("th", "total", "scope", "row").element("td", "");
    appendBytes(html, "residentBytes", total.residentBytes(), total.unknown());
    appendBytes(html, "swappedBytes", total.swappedBytes(), total.unknown());
    endRow(html, total, total.unknown());
    html.endTable().close();
  }

  /** The huge share as a bar: sure, possible, small. Nothing where there is no share. */
  static void appendBar(Html html, Backed backed) {
    Share share = backed.hugeShare();
    if (share != null) {
      html.open("svg", "class", "bar", "role", "img", "aria-label", share.text() + " on huge pages")
          .element("rect", "", "class", "rest", "width", "100%", "height", "100%")
          .element("rect", "", "class", "maybe", "width", percent(share.max()), "height", "100%")
          .element("rect", "", "class", "sure", "width", percent(share.min()), "height", "100%")
          .close();
    }
  }

  private static String percent(double fraction) {
    return Math.round(Math.min(1, fraction) * 1000) / 10.0 + "%";
  }

  private static void appendPortion(Html html, String name, String style, Portion portion) {
    html.open("tr", "class", style, "data-part", name)
        .element("th", name, "scope", "row")
        .element("td", "");
    appendBytes(html, "residentBytes", portion.residentBytes(), portion.unknown());
    endRow(html.element("td", ""), portion, portion.unknown());
  }

  private static void endRow(Html html, Backed backed, Map<String, String> unknown) {
    if (backed.hugeBytes() == null && backed.hugeBytesBounds() != null) {
      html.element(
          "td",
          Wording.huge(backed),
          "data-field",
          "hugeBytes",
          "data-tip",
          unknown.getOrDefault("hugeBytes", ""));
    } else {
      appendBytes(html, "hugeBytes", backed.hugeBytes(), unknown);
    }
    appendBar(html.element("td", Wording.share(backed)).open("td"), backed);
    html.close().close();
  }

  private static void appendBytes(
      Html html, String field, @Nullable Long bytes, Map<String, String> unknown) {
    if (bytes == null) {
      html.element(
          "td",
          Wording.UNKNOWN,
          "class",
          "quiet",
          "data-field",
          field,
          "data-tip",
          unknown.getOrDefault(field, ""));
    } else {
      html.element(
          "td",
          Sizes.text(bytes),
          "data-field",
          field,
          "data-bytes",
          bytes.toString(),
          "data-tip",
          String.format(Locale.ROOT, "%,d bytes", bytes));
    }
  }
}
