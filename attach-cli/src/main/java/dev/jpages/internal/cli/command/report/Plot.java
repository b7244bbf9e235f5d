package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Report;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An SVG drawing over time, which stretches to its box.
 *
 * @param dumps at least two, by their time
 */
record Plot(NavigableMap<Long, Report> dumps) {
  private static final int SIZE = 1000;

  void open(Html html, String description) {
    html.open(
        "svg.plot",
        "viewBox",
        "0 0 1000 1000",
        "preserveAspectRatio",
        "none",
        "role",
        "img",
        "aria-label",
        description);
  }

  /** A dump's height is from 0 to 1. An unknown one is a gap, not a zero. */
  void appendLine(
      Html html, String style, Function<Report, @Nullable Double> height, boolean dotsEverywhere) {
    StringBuilder path = new StringBuilder();
    StringBuilder dots = new StringBuilder();
    boolean joined = false;
    for (Map.Entry<Long, Report> dump : dumps.entrySet()) {
      Double value = height.apply(dump.getValue());
      if (value != null) {
        String point = number(x(dump.getKey())) + " " + number(SIZE * (1 - Math.min(1, value)));
        path.append(joined ? 'L' : 'M').append(point);
        if (!joined || dotsEverywhere) {
          dots.append('M').append(point).append("h0");
        }
      }
      joined = value != null;
    }
    html.element("path." + style, "", "d", path.toString());
    html.element("path." + style + ".dots", "", "d", dots.toString());
  }

  /** A strip for each dump, which shows its details on hover. */
  void appendTips(Html html, Function<Report, String> tip) {
    dumps.forEach(
        (time, dump) -> {
          Long before = dumps.lowerKey(time);
          Long after = dumps.higherKey(time);
          double from = before == null ? 0 : (x(before) + x(time)) / 2;
          double to = after == null ? SIZE : (x(time) + x(after)) / 2;
          String width = number(to - from);
          html.element(
              "rect",
              "",
              "x",
              number(from),
              "width",
              width,
              "height",
              "100%",
              "data-tip",
              tip.apply(dump));
        });
  }

  private double x(long time) {
    return (double) (time - dumps.firstKey()) / (dumps.lastKey() - dumps.firstKey()) * SIZE;
  }

  private static String number(double value) {
    return Double.toString(Math.round(value * 10) / 10.0);
  }
}
