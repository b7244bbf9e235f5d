package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a trial, and what follows from them.
 *
 * @param decisive the measure that the answer and {@code --min-gain} go by
 * @param stopped why the trial ended early, or null
 */
record Results(List<Arm> arms, List<Run> runs, Measure decisive, @Nullable Stopped stopped) {
  List<Arm> challengers() {
    return arms.subList(1, arms.size());
  }

  List<Run> runsOf(Arm arm) {
    return runs.stream().filter(run -> run.arm().equals(arm)).toList();
  }

  /** Those that every run gave; none without a run. */
  List<Measure> measures() {
    return Stream.of(Measure.values())
        .filter(measure -> runs.stream().allMatch(run -> run.values().containsKey(measure)))
        .filter(measure -> !runs.isEmpty())
        .toList();
  }

  /** In the order of the rounds. */
  double[] values(Arm arm, Measure measure) {
    return runsOf(arm).stream()
        .mapToDouble(run -> requireNonNull(run.values().get(measure)))
        .toArray();
  }

  /** The geometric mean, so that two of them make the ratio; null without a run. */
  @Nullable Double typical(Arm arm, Measure measure) {
    double[] values = values(arm, measure);
    return values.length == 0
        ? null
        : Math.exp(Arrays.stream(values).map(Math::log).sum() / values.length);
  }

  /** That of its worst run; null without a run. */
  @Nullable Double hugeShare(Arm arm) {
    Comparator<Double> worstFirst =
        arm.pages() == Pages.SMALL ? Comparator.reverseOrder() : Comparator.naturalOrder();
    return runsOf(arm).stream().map(Run::hugeShare).min(worstFirst).orElse(null);
  }

  /** The rounds in which both this arm and the small one ran. */
  int pairs(Arm arm) {
    return Math.min(runsOf(arm).size(), runsOf(Arm.SMALL).size());
  }

  /** The arm over the small one; null with too few runs. */
  @Nullable Ratio ratio(Arm arm, Measure measure) {
    if (pairs(arm) < Ratio.FEWEST_PAIRS || !measures().contains(measure)) {
      return null;
    }
    double[] small = values(Arm.SMALL, measure);
    double[] other = values(arm, measure);
    return Ratio.of(IntStream.range(0, pairs(arm)).mapToDouble(i -> other[i] / small[i]).toArray());
  }
}
