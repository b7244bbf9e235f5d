package dev.jpages.internal.cli.command.check;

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

  static Outcome worst(List<Verdict> verdicts) {
    return verdicts.stream()
        .map(Verdict::outcome)
        .max(Comparator.naturalOrder())
        .orElse(Outcome.UNKNOWN);
  }
}
