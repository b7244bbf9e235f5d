package dev.jpages.internal.cli.command.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The statistics of a trial, on simulated runs. */
class RatioTest {
  // A third arm between the two is the harder case: it lets more change within a pair.
  private static final List<Arm> ARMS = List.of(Arm.SMALL, new Arm("other", ""), Arm.THP);
  private static final int TRIALS = 2000;
  private static final double DRIFT_PER_RUN = 0.002;

  /** The factor by which a run is off, given that of the run before. */
  enum Noise {
    BELL((random, last) -> Math.exp(0.03 * random.nextGaussian())),
    SPELLS((random, last) -> Math.pow(last, 0.6) * Math.exp(0.03 * random.nextGaussian())),
    ONLY_SLOWER((random, last) -> 1 + 0.05 * random.nextExponential()),
    RARE_STALLS((random, last) -> random.nextInt(10) == 0 ? 2 : 1 + 0.01 * random.nextGaussian()),
    TWO_SPEEDS((random, last) -> (random.nextBoolean() ? 1 : 1.1) + 0.02 * random.nextGaussian());

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
    private final ToDoubleBiFunction<Random, Double> factor;

    Noise(ToDoubleBiFunction<Random, Double> factor) {
      this.factor = factor;
    }
  }

  /** Rounds in alternating order, on a machine that slowly gets slower. */
  private static Results simulate(Random random, Noise noise, int rounds, double trueRatio) {
    List<Run> runs = new ArrayList<>();
    double off = 1;
    for (int round = 1; round <= rounds; round++) {
      for (Arm arm : Trial.orderOf(ARMS, round)) {
        off = noise.factor.applyAsDouble(random, off);
        double seconds = (1 + DRIFT_PER_RUN * runs.size()) * off;
        seconds *= arm.equals(Arm.THP) ? trueRatio : 1;
        runs.add(new Run(arm, round, 0, Map.of(Measure.WALL, seconds)));
      }
    }
    return new Results(List.of(Arm.SMALL, Arm.THP), runs, Measure.WALL, null);
  }

  private static double shareOfTrials(
      Noise noise, int rounds, double trueRatio, Predicate<Ratio> counts) {
    Random random = new Random(1);
    return Stream.generate(() -> simulate(random, noise, rounds, trueRatio))
            .limit(TRIALS)
            .filter(results -> counts.test(results.ratio(Arm.THP, Measure.WALL)))
            .count()
        / (double) TRIALS;
  }

  @ParameterizedTest
  @EnumSource
  void identicalArmsDifferInAboutOneTrialOfTwenty(Noise noise) {
    for (int rounds : List.of(3, 6, 12)) {
      double claims = shareOfTrials(noise, rounds, 1, Ratio::showsDifference);
      // 5%, and three standard errors of this simulation.
      assertThat(claims).as("with %d runs", rounds).isLessThan(0.065);
    }
  }

  @Test
  void theIntervalHoldsTheTrueRatioNineteenTimesInTwenty() {
    assertThat(shareOfTrials(Noise.BELL, 6, 0.7, ratio -> ratio.low() < 0.7 && 0.7 < ratio.high()))
        .isBetween(0.935, 0.965);
  }

  @Test
  void whatItCouldHaveSeenIsSeenAboutFourTimesInFive() {
    Random random = new Random(2);
    double detectable =
        Stream.generate(() -> simulate(random, Noise.BELL, 6, 1).ratio(Arm.THP, Measure.WALL))
            .limit(TRIALS)
            .mapToDouble(Ratio::detectable)
            .average()
            .orElseThrow();
    assertThat(shareOfTrials(Noise.BELL, 6, 1 - detectable, Ratio::showsDifference))
        .isBetween(0.7, 0.9);
  }

  @Test
  void agreesWithATableOfStudentsT() {
    // The logarithms have the mean 0.2 and the deviation 0.1, and t is 4.303 for three of them.
    Ratio ratio = Ratio.of(new double[] {Math.exp(0.1), Math.exp(0.2), Math.exp(0.3)});
    assertThat(Math.log(ratio.estimate())).isCloseTo(0.2, within(1e-9));
    assertThat(Math.log(ratio.high())).isCloseTo(0.2 + 4.303 * 0.1 / Math.sqrt(3), within(1e-4));
    assertThat(Math.log(ratio.low())).isCloseTo(0.2 - 4.303 * 0.1 / Math.sqrt(3), within(1e-4));
  }

  @Test
  void theAnswerIsASentenceAndTheGateGoesByTheWorseEnd() {
    Results gain = simulate(new Random(3), Noise.BELL, 6, 0.64);
    assertThat(Answer.sentences(gain))
        .singleElement()
        .asString()
        .matches("THP: 3\\d% less time \\(3\\d to \\d\\d%\\)");
    double worseEnd = 100 * (1 - gain.ratio(Arm.THP, Measure.WALL).high());
    assertThat(new MinGain(worseEnd - 0.1, false).holds(gain)).isTrue();
    assertThat(new MinGain(worseEnd + 0.1, false).holds(gain)).isFalse();
    assertThat(Answer.sentences(simulate(new Random(3), Noise.BELL, 6, 1)))
        .singleElement()
        .asString()
        .matches("THP: no difference shown; 6 runs could have seen one of [\\d.]+%");
  }
}
