package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.util.List;

/** A report in each of its formats. */
public final class Rendering {
  private Rendering() {}

  /**
   * Renders the last of the reports; only HTML also shows the earlier ones.
   *
   * @param map whether a table gets the page map
   */
  public static String of(Format format, List<Report> history, Style style, boolean map) {
    Report report = history.get(history.size() - 1);
    return switch (format) {
      case TABLE -> ReportTable.render(report, style) + (map ? MapText.render(report, style) : "");
      case JSON -> JsonWriter.pretty(report) + "\n";
      case HTML -> ReportPage.render(history);
      case PROMETHEUS -> ReportMetrics.render(report);
    };
  }
}
