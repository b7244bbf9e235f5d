package dev.jpages.testapps.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Target;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** Takes figures in turns, so that a change in the machine's mood hits all of them alike. */
final class Timing {
  private Timing() {}

  /** The median of each measure over this many rounds, after one that is thrown away. */
  static double[] inTurns(int rounds, DoubleSupplier... measures) {
    double[][] taken = new double[measures.length][rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      for (int i = 0; i < measures.length; i++) {
        taken[i][round] = measures[i].getAsDouble();
      }
    }
    return Stream.of(taken)
        .mapToDouble(figures -> median(Arrays.copyOfRange(figures, 1, rounds + 1)))
        .toArray();
  }

  static double median(double[] figures) {
    double[] sorted = Arrays.stream(figures).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /** The milliseconds of a whole command, which must succeed. */
  static double of(ProcessBuilder command) {
    try {
      long began = System.nanoTime();
      int exitCode =
          command
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start()
              .waitFor();
      double millis = (System.nanoTime() - began) / 1e6;
      assertThat(exitCode).as("exit code of %s", command.command()).isZero();
      return millis;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * The median milliseconds from one report of {@code watch} to the next, with no pause, in the
   * second half of the count.
   */
  static double ofWarmSample(Target target, int count, String... options) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "watch",
                target.id(),
                "--format",
                "json",
                "--interval",
                "1ms",
                "--count",
                Integer.toString(count)));
    arguments.addAll(List.of(options));
    try {
      Process watch =
          Jpages.command(List.of(), arguments.toArray(String[]::new))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      BufferedReader lines = watch.inputReader(UTF_8);
      double[] gaps = new double[count];
      long last = 0;
      for (int i = 0; i < count; i++) {
        assertThat(lines.readLine()).isNotNull();
        long now = System.nanoTime();
        gaps[i] = (now - last) / 1e6;
        last = now;
      }
      assertThat(watch.waitFor()).isZero();
      return median(Arrays.copyOfRange(gaps, count / 2, count));
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
