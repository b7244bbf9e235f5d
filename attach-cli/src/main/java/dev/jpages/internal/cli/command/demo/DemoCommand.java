package dev.jpages.internal.cli.command.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.launch.JavaCommand;
import dev.jpages.internal.cli.shared.launch.Program;
import dev.jpages.internal.cli.shared.launch.ThpOptOut;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.sample.SampleOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code jpages demo}. */
@Command(
    name = "demo",
    description = "Start a JVM with the THP flag and one without, and report on both.")
public final class DemoCommand implements Callable<Integer> {
  private static final String FLAG = "-XX:+UseTransparentHugePages";

  @Override
  public Integer call() throws IOException {
    Report with = show("1. A JVM with " + FLAG, FLAG);
    Report without;
    try (ThpOptOut optOut = new ThpOptOut(true)) {
      String title = "2. The same JVM without the flag";
      String opted = " and, as this host's mode is always, opted out with prctl";
      without = show(optOut.isApplied() ? title + opted : title, "-XX:-UseTransparentHugePages");
    }
    Share first = with.heap().hugeShare();
    Share second = without.heap().hugeShare();
    Console.print(
        conclusion(first, second)
            + "\nFor your own JVMs: `jpages list`, then `jpages report PID`.\n");
    return first == null || second == null ? ExitCode.CANNOT_MEASURE : ExitCode.DONE;
  }

  private static String conclusion(@Nullable Share with, @Nullable Share without) {
    if (with == null || without == null) {
      return "A heap could not be measured here; the reasons are above.";
    }
    if (with.max() == 0) {
      return "This host gives no huge pages, even with the flag. The first report says why, and how"
          + " to fix it.";
    }
    return "With the flag the heap is %s on huge pages; without it, %s."
        .formatted(with.text(), without.text());
  }

  private static Report show(String title, String flag) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseG1GC",
                "-Xms256m",
                "-Xmx256m",
                "-XX:+AlwaysPreTouch",
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                DemoJvm.class.getName())
            .redirectErrorStream(true);
    command.environment().keySet().removeAll(JavaCommand.OPTION_VARIABLES);
    try (Program jvm = new Program(command)) {
      Deadline.after(60_000)
          .run(
              () -> awaitReady(jvm.process()),
              "the sample JVM did not start within a minute; try again on a quieter machine");
      try (Observer observer =
          new Observer(
              Targets.jvm(Long.toString(jvm.process().pid())),
              new Method(
                  Method.AgentUse.WHERE_SAFE,
                  Method.Sampling.AUTO,
                  SampleOptions.DEFAULT,
                  3 * Method.DEFAULT_TIMEOUT_MILLIS))) {
        Report report = observer.take();
        Style style = Console.style();
        Console.print(
            style.paint(Style.CYAN, title) + "\n\n" + ReportTable.render(report, style) + "\n");
        return report;
      }
    }
  }

  private static boolean awaitReady(Process process) throws IOException {
    BufferedReader output = process.inputReader(UTF_8);
    List<String> printed = new ArrayList<>();
    for (String line; (line = output.readLine()) != null; printed.add(line)) {
      if (line.equals("ready")) {
        return true;
      }
    }
    throw new CannotMeasure(
        "the sample JVM, which needs 400 MiB, did not start: " + String.join(" ", printed));
  }
}
