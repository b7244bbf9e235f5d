package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.format.html.ReportPage;
import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.Locale;

/** The output formats of a report. */
public enum Format {
  TABLE,
  JSON,
  HTML,
  PROMETHEUS;

  /** Whether the format shows a directory's dumps over time, and not just the newest. */
  public boolean showsHistory() {
    return this == HTML;
  }

  /**
   * Renders the last of the reports.
   *
   * @param map whether a table gets the page map
   */
  public String render(List<Report> history, Style style, boolean map) {
    Report report = history.get(history.size() - 1);
    return switch (this) {
      case TABLE -> ReportTable.render(report, style) + (map ? MapText.render(report, style) : "");
      case JSON -> JsonWriter.pretty(report) + "\n";
      case HTML -> ReportPage.render(history);
      case PROMETHEUS -> ReportMetrics.render(report);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
