package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.text.Printable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A report for people: the answer, the areas, the findings, and what could not be measured. */
public final class ReportTable {
  private static final int BAR = 10;

  // Columns of the table of areas.
  private static final int COMMITTED = 1;
  private static final int HUGE = 4;
  private static final int BAR_COLUMN = 6;
  private static final String GAP = "    ";

  private ReportTable() {}

  public static String render(Report report, Style style) {
    StringBuilder out = new StringBuilder();
    appendHeadline(out, report, style);
    out.append('\n');
    appendAreas(out, report, style);
    for (Area area : report.areas()) {
      appendBuffers(out, area, style);
      appendFiles(out, area);
      CensusTable.append(out, area);
    }
    FindingText.append(out, report.findings(), style);
    out.append('\n');
    for (Note note : Note.of(report)) {
      style.labelled(out, note.label(), note.text());
    }
    return out.toString();
  }

  public static void appendHeadline(StringBuilder out, Report report, Style style) {
    String answer = Wording.answer(report);
    String identity = Printable.of(Wording.identity(report.jvm()));
    if (answer.length() + GAP.length() + identity.length()
        <= Math.min(style.columns(), Style.WIDTH)) {
      out.append(style.paint(Style.BOLD, answer)).append(GAP).append(identity).append('\n');
    } else {
      style.heading(out, answer);
      style.wrap(out, "", 0, identity);
    }
  }

  private static void appendAreas(StringBuilder out, Report report, Style style) {
    boolean swap = !Objects.equals(report.total().swappedBytes(), 0L);
    Grid grid =
        new Grid("lrrrrrl").row("AREA", "COMMITTED", "RESIDENT", swap ? "SWAPPED" : "", "HUGE");
    for (AreaRow row : AreaRow.of(report)) {
      if (row.isProminentIn(report)) {
        grid.row(
            row.indentedLabel(),
            row.committed().text(),
            row.resident().text(),
            swap ? row.swapped().text() : "",
            row.huge().text(),
            Wording.share(row.backed()),
            bar(row.backed().hugeShare(), style));
      }
    }
    grid.dispensable(BAR_COLUMN, COMMITTED, HUGE).appendTo(out, style);
  }

  private static String bar(@Nullable Share share, Style style) {
    if (share == null) {
      return "";
    }
    int sure = (int) Math.round(Math.min(1, share.min()) * BAR);
    int maybe = Math.max(sure, (int) Math.round(Math.min(1, share.max()) * BAR));
    return (style.unicode() ? "█" : "#").repeat(sure)
        + "?".repeat(maybe - sure)
        + (style.unicode() ? "░" : ".").repeat(BAR - maybe);
  }

  private static void appendBuffers(StringBuilder out, Area area, Style style) {
    if (area.buffers() == null) {
      return;
    }
    boolean hasPaths = area.buffers().stream().anyMatch(buffer -> buffer.path() != null);
    Grid grid =
        new Grid("lrrrrl")
            .row("LARGEST " + area.name(), "SIZE", "RESIDENT", "HUGE", "", hasPaths ? "FILE" : "");
    for (Portion buffer : area.buffers()) {
      grid.row(
          String.valueOf(buffer.start()),
          Wording.size(buffer.sizeBytes()),
          Wording.size(buffer.residentBytes()),
          Wording.huge(buffer),
          Wording.share(buffer),
          requireNonNullElse(buffer.path(), ""));
    }
    grid.appendTo(out.append('\n'), style);
  }

  private static void appendFiles(StringBuilder out, Area area) {
    if (area.files() == null || area.files().isEmpty()) {
      return;
    }
    // The path comes last, so that a long one pushes no figure out of sight.
    Grid grid = new Grid("rrl").row("RESIDENT", "HUGE", "LARGEST FILES IN " + area.name());
    for (Portion file : area.files()) {
      grid.row(
          Wording.size(file.residentBytes()),
          Wording.huge(file),
          requireNonNullElse(file.path(), Wording.UNKNOWN));
    }
    grid.appendTo(out.append('\n'));
  }
}
