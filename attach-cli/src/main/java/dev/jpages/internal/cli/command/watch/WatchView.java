package dev.jpages.internal.cli.command.watch;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The live table of {@code watch}: each area now, and its huge share over the last samples. */
final class WatchView {
  private static final int MAX_TREND = 40;
  // Home, and erase to the end of each line and of the screen: clearing first would flicker.
  private static final String HOME = "\033[H";
  private static final String ERASE_LINE = "\033[K";
  private static final String ERASE_BELOW = "\033[J";

  private final Map<String, Deque<Double>> trends = new HashMap<>();

  /** One line for a log. */
  static String line(Report report) {
    return Printable.of(
            report.takenAt()
                + "  "
                + Wording.answer(report)
                + report.findings().stream()
                    .map(finding -> " [" + finding.id() + "]")
                    .collect(Collectors.joining()))
        + "\n";
  }

  /** Adds the report to the trends, and returns what repaints a screen of this many rows. */
  String frame(Report report, Style style, int rows) {
    StringBuilder out = new StringBuilder();
    ReportTable.appendHeadline(out, report, style);
    int length = Math.max(0, Math.min(MAX_TREND, style.columns() - 52));
    Grid grid =
        new Grid("lrrrl")
            .row("AREA", "RESIDENT", "HUGE", "", length == 0 ? "" : "HUGE SHARE, NEWEST LAST");
    for (Area area : report.areas()) {
      row(grid, area.name(), area, length, style);
    }
    row(grid, "total", report.total(), length, style);
    grid.appendTo(out.append('\n'));
    style.wrap(out, "\n", 0, report.takenAt() + "    Ctrl-C ends it");
    FindingText.append(out, report.findings(), style);
    StringBuilder screen = new StringBuilder(HOME);
    int used = 0;
    for (String line : out.toString().split("\n", 0)) {
      used += 1 + line.length() / (style.columns() + 1);
      if (rows == 0 || used < rows) {
        screen.append(line).append(ERASE_LINE).append('\n');
      }
    }
    return screen.append(ERASE_BELOW).toString();
  }

  private void row(Grid grid, String name, Backed backed, int length, Style style) {
    Share share = backed.hugeShare();
    Deque<Double> trend = trends.computeIfAbsent(name, key -> new ArrayDeque<>());
    trend.addLast(share == null ? Double.NaN : share.min());
    while (trend.size() > length) {
      trend.removeFirst();
    }
    String steps = style.unicode() ? "▁▂▃▄▅▆▇█" : "_.:-=+*#";
    StringBuilder marks = new StringBuilder();
    for (double past : trend) {
      marks.append(
          Double.isNaN(past)
              ? ' '
              : steps.charAt((int) Math.round(Math.min(1, past) * (steps.length() - 1))));
    }
    grid.row(
        name,
        Wording.size(backed.residentBytes()),
        Wording.huge(backed),
        Wording.share(backed),
        marks.toString());
  }
}
