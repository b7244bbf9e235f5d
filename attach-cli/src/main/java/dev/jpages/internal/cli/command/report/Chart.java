package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lines over time. The drawing stretches to its box, so its labels are HTML beside it. */
final class Chart {

  private static final int MOST_DOTS = 60;

  /** One figure of the heap; null where it was not measured. */
  interface Figure {
    @Nullable Number of(Area heap);
  }

  private record Line(String style, String name, Figure figure) {}

  private final NavigableMap<Long, Report> dumps;
  private final double top;
  private final List<Line> lines = new ArrayList<>();

  /** The dumps by their time, and the value at the upper edge. */
  Chart(NavigableMap<Long, Report> dumps, double top) {
    this.dumps = dumps;
    this.top = top;
  }

  Chart line(String style, String name, Figure figure) {
    lines.add(new Line(style, name, figure));
    return this;
  }

  void append(Html html, String topLabel, String middleLabel, Function<Report, String> tip) {
    html.open("div.chart").open("p.legend");
    for (Line line : lines) {
      html.open("span")
          .open("svg.key")
          .element("path", "", "class", line.style(), "d", "M0 5H26")
          .close()
          .text(line.name())
          .close();
    }
    html.close()
        .open("div.y")
        .element("span", topLabel)
        .element("span", middleLabel)
        .element("span", "0")
        .close();
    Plot plot = new Plot(dumps);
    plot.open(html, lines.get(0).name() + " over time; the figures are in the table below");
    html.element("path.grid", "", "d", "M0 0H1000M0 500H1000M0 1000H1000");

    for (Line line : lines) {
      Function<Report, @Nullable Double> height =
          dump -> {
            Number value = line.figure().of(dump.heap());
            return value == null ? null : value.doubleValue() / top;
          };
      plot.appendLine(html, line.style(), height, dumps.size() <= MOST_DOTS);
    }
    plot.appendTips(html, tip);

    html.close()
        .open("div.x")
        .element("span", time(dumps.firstKey()))
        .element("span", time(dumps.lastKey()))
        .close()
        .close();
  }

  private static String time(long millis) {
    return Instant.ofEpochSecond(millis / 1000).toString().replace('T', ' ').replace("Z", " UTC");
  }
}
