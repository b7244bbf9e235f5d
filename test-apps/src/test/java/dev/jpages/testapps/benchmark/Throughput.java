package dev.jpages.testapps.benchmark;

import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Load;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** By how many percent one JVM is faster than another, and twice the standard error of that. */
record Throughput(double gain, double error) {
  private static final String TURN_MILLIS = "3000";

  /** The two take turns, with the other one stopped. The first round only warms them. */
  static Throughput of(String firstFlags, String secondFlags) {
    int rounds = Math.max(2, Timing.rounds(12));
    try (Target first = Backing.start(firstFlags, Load.class, "reads", TURN_MILLIS);
        Target second = Backing.start(secondFlags, Load.class, "reads", TURN_MILLIS)) {
      gain(0, first, second);
      double[] gains =
          IntStream.rangeClosed(1, rounds).mapToDouble(n -> gain(n, first, second)).toArray();
      first.signal("CONT");
      second.signal("CONT");
      double mean = Arrays.stream(gains).average().orElseThrow();
      double squares = Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum();
      return new Throughput(mean, 2 * Math.sqrt(squares / (rounds * (rounds - 1))));
    }
  }

  /** Who goes first changes with each round. */
  private static double gain(int round, Target first, Target second) {
    double ratio = round % 2 == 0 ? reads(first) / reads(second) : 1 / reads(second) * reads(first);
    return 100 * (ratio - 1);
  }

  private static double reads(Target target) {
    target.signal("CONT");
    double reads = Double.parseDouble(target.ask("go"));
    target.signal("STOP");
    return reads;
  }

  /** The target is a loss of at most 1%. The noise is what two equal JVMs give. */
  String outcome(Throughput noise) {
    if (-gain <= 1) {
      return "met";
    }
    return -gain <= error + Math.abs(noise.gain) ? "within the noise" : "missed";
  }

  String text() {
    return String.format(Locale.ROOT, "%+.1f%% ± %.1f", gain, error);
  }
}
