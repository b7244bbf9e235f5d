package dev.jpages.internal.cli.command.report;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Trend;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.NavigableMap;

/** The resident size over time, with a line for each area and part. */
final class GrowthTable {
  private GrowthTable() {}

  static void append(Html html, NavigableMap<Long, Report> dumps) {
    Growth growth = new Growth(dumps.firstEntry().getValue(), dumps.lastEntry().getValue());
    List<AreaRow> rows =
        Growth.rows(growth.after()).stream().filter(row -> wasEverResident(row, dumps)).toList();
    Trend trend = new Trend(rows, dumps.values());
    Plot plot = new Plot(dumps);
    AreaRow mover = growth.mover();
    String scale = "Over time; each line's full height is " + Sizes.text(trend.scale());
    html.open("div.growth").table("Resident", "First", "Last", "Change", scale);
    for (AreaRow row : rows) {
      String tag = "tr" + (row.isPortion() ? ".part" : "") + (row.equals(mover) ? ".mover" : "");
      html.open(tag, "data-growth", row.key())
          .element("td", row.name())
          .element("td", Wording.size(Growth.resident(row, growth.before())))
          .element("td", row.resident().text())
          .element("td", growth.text(row))
          .open("td");
      plot.open(html, row.key() + " over time");
      plot.appendLine(html, "trend", dump -> trend.height(row, dump), false);
      html.close().close().close();
    }
    html.endTable().close();
  }

  private static boolean wasEverResident(AreaRow row, NavigableMap<Long, Report> dumps) {
    return dumps.values().stream()
        .anyMatch(dump -> requireNonNullElse(Growth.resident(row, dump), 0L) > 0);
  }
}
