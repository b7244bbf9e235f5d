package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.terminal.Style;
import java.util.Comparator;
import java.util.List;

/**
 * How one condition came out.
 *
 * @param condition as the user would write it
 * @param seen the figure, or why there is none
 */
record Verdict(Outcome outcome, String condition, String seen) {
  /**
   * From best to worst: one condition that surely fails decides the check, whatever else is
   * unknown.
   */
  enum Outcome {
    PASS,
    UNKNOWN,
    FAIL
  }

  static Verdict unmeasured(String reason) {
    return new Verdict(Outcome.UNKNOWN, "the JVM is measured", reason);
  }

  void appendTo(StringBuilder out, Style style) {
    String word = style.paint(outcome == Outcome.PASS ? Style.BOLD : Style.RED, outcome.name());
    String padding = " ".repeat(Style.LABEL_WIDTH - outcome.name().length());
    style.wrap(out, word + padding, Style.LABEL_WIDTH, condition + ": " + seen);
  }

  static Outcome worst(List<Verdict> verdicts) {
    return verdicts.stream()
        .map(Verdict::outcome)
        .max(Comparator.naturalOrder())
        .orElse(Outcome.UNKNOWN);
  }
}
