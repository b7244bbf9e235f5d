package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.text.Printable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A report for people: the answer, the areas, the findings, and what could not be measured. */
public final class ReportTable {
  private static final int BAR = 10;
  private static final int LEAST_COLUMNS_FOR_BAR = 80;
  private static final int MOST_AREAS_NAMED = 4;
  private static final String GAP = "    ";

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
    if (answer.length() + GAP.length() + identity.length()
        <= Math.min(style.columns(), Style.WIDTH)) {
      out.append(GAP).append(identity).append('\n');
    } else {
      style.wrap(out, "\n", 0, identity);
    }
  }

  private static void appendAreas(StringBuilder out, Report report, Style style) {
    boolean swap = !Objects.equals(report.total().swappedBytes(), 0L);
    Grid grid =
        new Grid("lrrrrrl").row("AREA", "COMMITTED", "RESIDENT", swap ? "SWAPPED" : "", "HUGE");
    for (AreaRow row : AreaRow.of(report)) {
      grid.row(
          row.indentedLabel(),
          row.committed().text(),
          row.resident().text(),
          swap ? row.swapped().text() : "",
          row.huge().text(),
          Wording.share(row.backed()),
          bar(row.backed().hugeShare(), style));
    }
    grid.appendTo(out);
  }

  private static String bar(@Nullable Share share, Style style) {
    if (share == null || style.columns() < LEAST_COLUMNS_FOR_BAR) {
      return "";
    }
    int sure = (int) Math.round(Math.min(1, share.min()) * BAR);
    int maybe = Math.max(sure, (int) Math.round(Math.min(1, share.max()) * BAR));
    return (style.unicode() ? "█" : "#").repeat(sure)
        + "?".repeat(maybe - sure)
        + (style.unicode() ? "░" : ".").repeat(BAR - maybe);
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
      for (String reason : area.unknown().values()) {
        areasByReason.computeIfAbsent(reason, key -> new LinkedHashSet<>()).add(area.name());
      }

      Area.Unplaced unplaced = area.unplaced();
      if (unplaced != null && unplaced.bytes() > 0) {
        style.labelled(
            out,
            "note",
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
      style.labelled(
          out,
          "unknown",
          (areas.size() > MOST_AREAS_NAMED ? areas.size() + " areas" : String.join(", ", areas))
              + ": "
              + unknown.getKey());
    }
    Source source = report.source();
    for (String note : source.notes()) {
      style.labelled(out, "note", note);
    }
    style.labelled(
        out,
        "source",
        (source.layout().equals(Source.AGENT) ? "located by the agent" : "located from outside")
            + ", sampled with "
            + String.join(" and ", source.evidence())
            + " at "
            + report.takenAt());
  }
}
