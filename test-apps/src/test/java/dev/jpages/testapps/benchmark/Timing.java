package dev.jpages.testapps.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Target;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Stopwatches. Each figure is in milliseconds. */
final class Timing {
  private Timing() {}

  /** The usual number of rounds, unless {@code --rounds} gives another. */
  static int rounds(int usual) {
    return Integer.getInteger("benchmark.rounds", usual);
  }

  static double median(List<Double> figures) {
    List<Double> sorted = figures.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  /** The median of several takes in a row, for a figure that is cheap beside its rivals. */
  static DoubleSupplier medianOf(int takes, DoubleSupplier measure) {
    return () -> median(DoubleStream.generate(measure).limit(takes).boxed().toList());
  }

  /** A whole command, which must succeed. */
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
   * The median from one report of {@code watch} to the next, with no pause, in the second half of
   * the count.
   */
  static double ofWarmSample(Build build, Target target, int count, String options) {
    String arguments = "watch %d --format json --interval 1ms --count %d %s";
    try {
      Process watch =
          build
              .command(List.of(), arguments.formatted(target.pid(), count, options).split(" "))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      BufferedReader lines = watch.inputReader(UTF_8);
      List<Double> gaps = new ArrayList<>();
      long last = 0;
      for (int i = 0; i < count; i++) {
        assertThat(lines.readLine()).isNotNull();
        long now = System.nanoTime();
        gaps.add((now - last) / 1e6);
        last = now;
      }
      assertThat(watch.waitFor()).isZero();
      return median(gaps.subList(count / 2, count));
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The longest that the target's waiter sleeps in mmap while this command runs. */
  static double ofLongestWait(Target waiter, ProcessBuilder command) {
    waiter.ask("start");
    of(command);
    return Long.parseLong(waiter.ask("stop")) / 1e6;
  }
}
