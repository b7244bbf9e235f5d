package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.report.Sizes;
import java.math.BigDecimal;
import java.math.MathContext;

/** What is measured of each run. */
enum Measure {
  WALL("wallSeconds", "wall time"),
  CPU("cpuSeconds", "CPU time"),
  FAULTS("pageFaults", "page faults"),
  PEAK("peakResidentBytes", "peak resident"),
  METRIC("metric", "metric");

  private static final MathContext DIGITS = new MathContext(4);

  private final String key;
  private final String label;

  Measure(String key, String label) {
    this.key = key;
    this.label = label;
  }

  /** Its name in JSON. */
  String key() {
    return key;
  }

  String label() {
    return label;
  }

  String text(double value) {
    String number = new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
    return switch (this) {
      case WALL, CPU -> number + " s";
      case FAULTS -> Long.toString(Math.round(value));
      case PEAK -> Sizes.text(Math.round(value));
      case METRIC -> number;
    };
  }
}
