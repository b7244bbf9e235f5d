package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lines over time. The drawing stretches to its box, so its labels are HTML beside it. */
final class Chart {
  private static final int SIZE = 1000;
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
        .close()
        .open(
            "svg.plot",
            "viewBox",
            "0 0 1000 1000",
            "preserveAspectRatio",
            "none",
            "role",
            "img",
            "aria-label",
            lines.get(0).name() + " over time; the figures are in the table below")
        .element("path.grid", "", "d", "M0 0H1000M0 500H1000M0 1000H1000");
    lines.forEach(line -> appendLine(html, line));
    dumps.forEach(
        (time, dump) -> {
          Long before = dumps.lowerKey(time);
          Long after = dumps.higherKey(time);
          double from = before == null ? 0 : (x(before) + x(time)) / 2;
          double to = after == null ? SIZE : (x(time) + x(after)) / 2;
          html.element(
              "rect",
              "",
              "x",
              number(from),
              "width",
              number(to - from),
              "height",
              "1000",
              "data-tip",
              tip.apply(dump));
        });
    html.close()
        .open("div.x")
        .element("span", time(dumps.firstKey()))
        .element("span", time(dumps.lastKey()))
        .close()
        .close();
  }

  private void appendLine(Html html, Line line) {
    StringBuilder path = new StringBuilder();
    StringBuilder dots = new StringBuilder();
    boolean joined = false;
    for (Map.Entry<Long, Report> dump : dumps.entrySet()) {
      Number value = line.figure().of(dump.getValue().heap());
      if (value != null) {
        String point =
            number(x(dump.getKey()))
                + " "
                + number(SIZE * (1 - Math.min(1, value.doubleValue() / top)));
        path.append(joined ? 'L' : 'M').append(point);
        if (!joined || dumps.size() <= MOST_DOTS) {
          dots.append('M').append(point).append("h0");
        }
      }
      // An unknown figure is a gap, not a zero.
      joined = value != null;
    }
    html.element("path", "", "class", line.style(), "d", path.toString())
        .element("path", "", "class", line.style() + " dots", "d", dots.toString());
  }

  private double x(long time) {
    double span = (double) dumps.lastKey() - dumps.firstKey();
    return span == 0 ? SIZE / 2.0 : ((double) time - dumps.firstKey()) / span * SIZE;
  }

  private static String time(long millis) {
    return Instant.ofEpochSecond(millis / 1000).toString().replace('T', ' ').replace("Z", " UTC");
  }

  private static String number(double value) {
    return Double.toString(Math.round(value * 10) / 10.0);
  }
}
