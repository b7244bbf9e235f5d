package dev.jpages.internal.cli.command.trial;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The ratio of one arm to another, with its 95% interval: Student's t on the logarithms of paired
 * runs. Noise in timings is a factor, not a sum, and what drifts slowly cancels within a pair.
 *
 * @param detectable the least change, as a fraction, that these runs would show four times in five
 */
record Ratio(double estimate, double low, double high, double detectable) {
  static final int FEWEST_PAIRS = 2;

  private static final double UPPER_QUANTILE = 0.975;
  private static final double POWER = 0.8;

  /** From the ratio within each pair. */
  static Ratio of(double[] pairs) {
    double[] logs = Arrays.stream(pairs).map(Math::log).toArray();
    int count = logs.length;
    double mean = Arrays.stream(logs).sum() / count;
    double variance = Arrays.stream(logs).map(log -> Math.pow(log - mean, 2)).sum() / (count - 1);
    double error = Math.sqrt(variance / count);
    TDistribution student = TDistribution.of(count - 1);
    double margin = student.inverseCumulativeProbability(UPPER_QUANTILE) * error;
    double forPower = student.inverseCumulativeProbability(POWER) * error;
    return new Ratio(
        Math.exp(mean),
        Math.exp(mean - margin),
        Math.exp(mean + margin),
        -Math.expm1(-margin - forPower));
  }

  boolean showsDifference() {
    return high < 1 || low > 1;
  }

  /** The gain at the worse end of the interval, in percent. */
  double leastGain(boolean higherIsBetter) {
    return 100 * (higherIsBetter ? low - 1 : 1 - high);
  }

  /** Such as "0.64 (0.61 to 0.68)". */
  String text() {
    return rounded(estimate) + " (" + rounded(low) + " to " + rounded(high) + ")";
  }

  private static String rounded(double ratio) {
    return new BigDecimal(String.format(Locale.ROOT, "%.3g", ratio)).toPlainString();
  }
}
