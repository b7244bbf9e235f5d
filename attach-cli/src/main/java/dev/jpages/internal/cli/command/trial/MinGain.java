package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** {@code --min-gain}: the whole interval of every arm must clear it. */
record MinGain(double percent, boolean higherIsBetter) {
  boolean holds(Results results) {
    return results.challengers().stream().allMatch(arm -> leastGain(results, arm) >= percent);
  }

  /** A line for each arm. */
  List<String> verdicts(Results results) {
    return results.challengers().stream().map(arm -> verdict(results, arm)).toList();
  }

  private String verdict(Results results, Arm arm) {
    double gain = leastGain(results, arm);
    return "%s --min-gain %s%%: at the worse end of its interval, %s gains %s%% in %s"
        .formatted(
            gain >= percent ? "PASS" : "FAIL",
            BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString(),
            arm.name(),
            // Rounded down, so that a gain that fails never reads as the threshold.
            BigDecimal.valueOf(gain).setScale(1, RoundingMode.FLOOR),
            results.decisive().label());
  }

  private double leastGain(Results results, Arm arm) {
    return requireNonNull(results.ratio(arm, results.decisive())).leastGain(higherIsBetter);
  }
}
