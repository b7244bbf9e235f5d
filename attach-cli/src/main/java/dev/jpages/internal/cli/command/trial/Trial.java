package dev.jpages.internal.cli.command.trial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The order of the runs: a warm-up of each arm, and then rounds in alternating order. */
final class Trial {
  private static final int WARM_UP = 0;

  private final List<Arm> arms;
  private final int rounds;
  private final Runner runner;
  private final List<Run> runs = new ArrayList<>();
  private volatile boolean interrupted;

  Trial(List<Arm> arms, int rounds, Runner runner) {
    this.arms = arms;
    this.rounds = rounds;
    this.runner = runner;
  }

  /** No further run is started. The launch itself ends the one under way. */
  void interrupt() {
    interrupted = true;
  }

  Results conduct() throws InterruptedException {
    Measure decisive = runner.metric() == null ? Measure.WALL : Measure.METRIC;
    try (Progress progress = new Progress((rounds + 1) * arms.size())) {
      for (int round = WARM_UP; round <= rounds; round++) {
        conductRound(round, progress);
      }
      return new Results(arms, runs, decisive, null);
    } catch (Stopped e) {
      return new Results(arms, runs, decisive, interrupted ? new Stopped("interrupted") : e);
    }
  }

  /**
   * The order turns after every second round, so no arm always has the advantage of coming later.
   * If it turned after each, one arm would always run twice in a row, and a slow spell would tilt
   * two pairs the same way. The warm-up starts with the arms that may not get their pages.
   */
  static List<Arm> orderOf(List<Arm> arms, int round) {
    List<Arm> order = new ArrayList<>(arms);
    if (round == WARM_UP || (round / 2) % 2 == 1) {
      Collections.reverse(order);
    }
    return order;
  }

  private void conductRound(int round, Progress progress) throws Stopped, InterruptedException {
    for (Arm arm : orderOf(arms, round)) {
      stopIfInterrupted();
      progress.begin(
          (round == WARM_UP ? "warm-up" : "run " + round + " of " + rounds) + ": " + arm.name());
      Run run = runner.run(arm, round);
      // A program may end early on a signal, and still exit with 0.
      stopIfInterrupted();
      if (round != WARM_UP) {
        runs.add(run);
      }
    }
  }

  private void stopIfInterrupted() throws Stopped {
    if (interrupted) {
      throw new Stopped("interrupted");
    }
  }
}
