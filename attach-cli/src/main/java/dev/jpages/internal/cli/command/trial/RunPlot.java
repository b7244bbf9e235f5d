package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.format.html.Html;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/** One measure of every run: a row of dots for each arm, on an axis that starts at zero. */
final class RunPlot {
  private static final int WIDTH = 1000;
  private static final int LEFT = 130;
  private static final int RIGHT = 950;
  private static final int ROW_HEIGHT = 44;
  private static final int AXIS_HEIGHT = 22;
  // The rounds go down within a row, so that equal values do not hide each other.
  private static final int ROW_MARGIN = 9;
  private static final int MOST_STEPS = 5;
  private static final MathContext ONE_DIGIT_UP = new MathContext(1, RoundingMode.UP);
  private static final double MIB = 1 << 20;

  private final Results results;
  private final Measure measure;
  private final double step;
  private final int steps;

  RunPlot(Results results, Measure measure) {
    this.results = results;
    this.measure = measure;
    double largest =
        results.arms().stream()
            .flatMapToDouble(arm -> Arrays.stream(results.values(arm, measure)))
            .max()
            .orElseThrow();
    double unit = measure == Measure.PEAK ? MIB : 1;
    step = unit * new BigDecimal(largest / unit / MOST_STEPS, ONE_DIGIT_UP).doubleValue();
    steps = (int) Math.ceil(largest / step);
  }

  void appendTo(Html html) {
    int bottom = results.arms().size() * ROW_HEIGHT;
    String box = "0 0 " + WIDTH + " " + (bottom + AXIS_HEIGHT);
    html.open("svg", "viewBox", box, "role", "img", "aria-label", measure.label() + " of each run");
    for (int tick = 0; tick <= steps; tick++) {
      double value = step * tick;
      html.open("path", "d", "M" + x(value) + " 0V" + bottom, "stroke", "var(--line)").close();
      label(html, measure.text(value), x(value), bottom + AXIS_HEIGHT / 2, "middle");
    }
    for (int row = 0; row < results.arms().size(); row++) {
      appendArm(html, results.arms().get(row), row * ROW_HEIGHT);
    }
    html.close();
  }

  private void appendArm(Html html, Arm arm, int top) {
    label(html, arm.name(), "0", top + ROW_HEIGHT / 2, "start");
    String colour = arm.pages() == Pages.SMALL ? "var(--small)" : "var(--huge)";
    double[] values = results.values(arm, measure);
    for (int i = 0; i < values.length; i++) {
      int y = top + ROW_MARGIN + (ROW_HEIGHT - 2 * ROW_MARGIN) * i / Math.max(1, values.length - 1);
      html.open("circle", "cx", x(values[i]), "cy", Integer.toString(y), "r", "5", "fill", colour)
          .element("title", arm.name() + ", run " + (i + 1) + ": " + measure.text(values[i]))
          .close();
    }
  }

  private static void label(Html html, String text, String x, int y, String anchor) {
    html.open("g", "fill", "var(--quiet)", "text-anchor", anchor, "dominant-baseline", "middle")
        .element("text", text, "x", x, "y", Integer.toString(y))
        .close();
  }

  private String x(double value) {
    return Long.toString(Math.round(LEFT + (RIGHT - LEFT) * value / (step * steps)));
  }
}
