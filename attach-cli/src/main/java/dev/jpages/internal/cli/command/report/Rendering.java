package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.util.List;

/** A report in each of its formats. */
public final class Rendering {
  private Rendering() {}

  /**
   * Renders the newest report of the last JVM; only HTML also shows the others.
   *
   * @param map whether a table gets the page map
   */
  public static String of(Format format, List<SavedJvm> jvms, Style style, boolean map) {
    Report report = jvms.get(jvms.size() - 1).newest().report();
    return switch (format) {
      case TABLE -> ReportTable.render(report, style) + (map ? MapText.render(report, style) : "");
      case JSON -> JsonWriter.pretty(report) + "\n";
      case HTML -> ReportPage.render(report, jvms);
      case PROMETHEUS -> ReportMetrics.render(report);
    };
  }
}
