package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.text.Printable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A report for people: the answer, the areas, the findings, and what could not be measured. */
public final class ReportTable {
  private static final int BAR = 10;

  private ReportTable() {}

  public static String render(Report report, Style style) {
    StringBuilder out = new StringBuilder();
    appendHeadline(out, report, style);
    out.append('\n');
    appendAreas(out, report, style);
    for (Area area : report.areas()) {
      appendBuffers(out, area);
      CensusTable.append(out, area);
    }
    FindingText.append(out, report.findings(), style);
    out.append('\n');
    appendNotes(out, report, style);
    return out.toString();
  }

  public static void appendHeadline(StringBuilder out, Report report, Style style) {
    String answer = Wording.answer(report);
    String identity = Printable.of(Wording.identity(report.jvm()));
    out.append(style.paint(Style.BOLD, answer));
    if (answer.length() + 4 + identity.length() <= Math.min(style.columns(), Style.WIDTH)) {
      out.append("    ").append(identity).append('\n');
    } else {
      style.wrap(out, "\n", 0, identity);
    }
  }

  private static void appendAreas(StringBuilder out, Report report, Style style) {
    boolean swap = !Objects.equals(report.total().swappedBytes(), 0L);
    Grid grid =
        new Grid("lrrrrrl").row("AREA", "COMMITTED", "RESIDENT", swap ? "SWAPPED" : "", "HUGE");
    for (Area area : report.areas()) {
      String name = area.name() + (area.count() == null ? "" : " (" + area.count() + ")");
      row(
          grid,
          name,
          Wording.size(area.committedBytes()),
          swap ? Wording.size(area.swappedBytes()) : "",
          area,
          style);
      if (area.inUse() != null) {
        row(grid, "  in use", "", "", area.inUse(), style);
      }
      for (Portion part : area.parts() == null ? List.<Portion>of() : area.parts()) {
        if (part.residentBytes() > 0) {
          row(
              grid,
              ("free".equals(part.name()) ? "  " : "    ") + part.name(),
              "",
              "",
              part,
              style);
        }
      }
    }
    row(
        grid,
        "total",
        "",
        swap ? Wording.size(report.total().swappedBytes()) : "",
        report.total(),
        style);
    grid.appendTo(out);
  }

  private static void row(
      Grid grid, String name, String committed, String swapped, Backed backed, Style style) {
    Share share = backed.hugeShare();
    String bar = "";
    if (share != null && style.columns() >= 80) {
      int sure = (int) Math.round(Math.min(1, share.min()) * BAR);
      int maybe = Math.max(sure, (int) Math.round(Math.min(1, share.max()) * BAR));
      bar =
          (style.unicode() ? "█" : "#").repeat(sure)
              + "?".repeat(maybe - sure)
              + (style.unicode() ? "░" : ".").repeat(BAR - maybe);
    }
    grid.row(
        name,
        committed,
        Wording.size(backed.residentBytes()),
        swapped,
        Wording.huge(backed),
        Wording.share(backed),
        bar);
  }

  private static void appendBuffers(StringBuilder out, Area area) {
    if (area.buffers() == null) {
      return;
    }
    Grid grid = new Grid("lrrrr").row("LARGEST " + area.name(), "SIZE", "RESIDENT", "HUGE");
    for (Portion buffer : area.buffers()) {
      grid.row(
          String.valueOf(buffer.start()),
          Wording.size(buffer.sizeBytes()),
          Wording.size(buffer.residentBytes()),
          Wording.huge(buffer),
          Wording.share(buffer));
    }
    grid.appendTo(out.append('\n'));
  }

  private static void appendNotes(StringBuilder out, Report report, Style style) {
    Map<String, Set<String>> areasByReason = new LinkedHashMap<>();
    for (Area area : report.areas()) {
      for (Map.Entry<String, String> unknown : area.unknown().entrySet()) {
        Set<String> areas = areasByReason.getOrDefault(unknown.getValue(), new LinkedHashSet<>());
        areas.add(area.name());
        areasByReason.put(unknown.getValue(), areas);
      }
      Area.Unplaced unplaced = area.unplaced();
      if (unplaced != null && unplaced.bytes() > 0) {
        style.wrap(
            out,
            "note     ",
            9,
            area.name()
                + ": the JVM's pool counts "
                + Sizes.text(unplaced.bytes())
                + " more that could not be placed, such as FFM segments. It counts as "
                + (area.name().equals(Area.MAPPED_BUFFERS) ? Area.FILES : Area.NATIVE)
                + ".");
      }
    }
    for (Map.Entry<String, Set<String>> unknown : areasByReason.entrySet()) {
      Set<String> areas = unknown.getValue();
      style.wrap(
          out,
          "unknown  ",
          9,
          (areas.size() > 4 ? areas.size() + " areas" : String.join(", ", areas))
              + ": "
              + unknown.getKey());
    }
    Source source = report.source();
    for (String note : source.notes()) {
      style.wrap(out, "note     ", 9, note);
    }
    style.wrap(
        out,
        "source   ",
        9,
        (source.layout().equals(Source.AGENT) ? "located by the agent" : "located from outside")
            + ", sampled with "
            + String.join(" and ", source.evidence())
            + " at "
            + report.takenAt());
  }
}
