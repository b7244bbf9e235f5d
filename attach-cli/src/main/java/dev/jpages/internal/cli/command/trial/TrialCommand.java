package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.options.AfterDashes;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.OutputFile;
import dev.jpages.internal.cli.shared.terminal.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages trial}. */
@Command(
    name = "trial",
    description =
        "Run a command with small pages and with huge ones, and measure whether they pay.",
    customSynopsis = "jpages trial [OPTIONS] -- COMMAND...",
    footer = {
      "",
      "Exit codes: 0 done, 1 --min-gain is not shown, 2 wrong usage or input,",
      "3 a run failed or did not get its pages."
    })
public final class TrialCommand implements Callable<Integer> {
  private static final int MOST_RUNS = 1000;
  private static final long SECONDS_TO_REPORT = 30;

  @Parameters(paramLabel = "COMMAND", description = "java and its arguments, or a script.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "The timed runs of each arm, after one to warm up (default 6).")
  int runs = 6;

  @Option(
      names = "--arm",
      paramLabel = "NAME=FLAGS",
      description = "An arm beside small and thp, such as hugetlb=-XX:+UseLargePages.")
  List<String> arms = new ArrayList<>();

  @Option(
      names = "--metric",
      paramLabel = "REGEX",
      description = "Also compare a number in the output, such as 'took ([0-9.]+) ms'.")
  @Nullable String metric;

  @Option(names = "--higher-is-better", description = "The metric is a rate or a score.")
  boolean higherIsBetter;

  @Option(
      names = "--min-gain",
      paramLabel = "PERCENT",
      description = "Fail unless each arm surely gains this much in the metric, or else in time.")
  @Nullable String minGain;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table, json or html.")
  @Nullable String format;

  @Option(names = "--out", paramLabel = "FILE", description = "Write to this file.")
  @Nullable String out;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    validate();
    Format chosen = Format.choose(format, out, Format.TABLE, Format.JSON, Format.HTML);
    MinGain gate = minGain == null ? null : new MinGain(Amounts.percent(minGain), higherIsBetter);
    OutputFile file = out == null ? null : new OutputFile(out);
    Runner runner = new Runner(words, metric == null ? null : new Metric(metric));
    Trial trial = new Trial(Arm.all(arms), runs, runner);
    CountDownLatch reported = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> awaitReport(trial, reported)));
    try {
      Results results = trial.conduct();
      return report(results, results.stopped() == null ? gate : null, chosen, file);
    } finally {
      reported.countDown();
    }
  }

  private void validate() {
    if (!AfterDashes.isAllOf(words, spec)) {
      throw new BadInput(AfterDashes.advice("trial", words.isEmpty() ? "java" : words.get(0)));
    }
    if (runs < Ratio.FEWEST_PAIRS || runs > MOST_RUNS) {
      throw new BadInput("--runs: give " + Ratio.FEWEST_PAIRS + " to " + MOST_RUNS);
    }
    if (higherIsBetter && metric == null) {
      throw new BadInput("--higher-is-better describes a metric; give --metric REGEX, or drop it");
    }
  }

  /** On Ctrl-C, keeps this JVM alive until the runs made so far are reported. */
  private static void awaitReport(Trial trial, CountDownLatch reported) {
    trial.interrupt();
    try {
      reported.await(SECONDS_TO_REPORT, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static int report(
      Results results, @Nullable MinGain gate, Format format, @Nullable OutputFile file) {
    List<String> verdicts = gate == null ? List.of() : gate.verdicts(results);
    Boolean holds = gate == null ? null : gate.holds(results);
    String text =
        switch (format) {
          case JSON -> TrialJson.render(results, holds);
          case HTML -> TrialPage.render(results, verdicts);
          default ->
              TrialTable.render(results, verdicts, file == null ? Console.style() : Style.PLAIN);
        };
    if (file != null || format != Format.TABLE) {
      // Whoever watches learns the answer too, and the cause of a stop.
      System.err.print(TrialTable.opening(results, Style.PLAIN));
    }
    try {
      if (file == null) {
        Console.print(text);
      } else {
        file.write(text);
      }
    } catch (Console.Closed e) {
      // A reader that has gone must not turn a failure into exit code 0.
    }
    if (results.stopped() != null) {
      return ExitCode.CANNOT_MEASURE;
    }
    return holds == null || holds ? ExitCode.DONE : ExitCode.CHECK_FAILS;
  }
}
