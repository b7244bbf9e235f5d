package dev.jpages.internal.cli.command.report;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.saved.SavedReport;
import dev.jpages.internal.cli.shared.saved.SavedReports;
import dev.jpages.internal.cli.shared.target.Method;
import dev.jpages.internal.cli.shared.target.MethodOptions;
import dev.jpages.internal.cli.shared.target.Observer;
import dev.jpages.internal.cli.shared.target.Targets;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.OutputFile;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages report}. */
@Command(
    name = "report",
    description = "Show which pages back a JVM, why they are not huge, and the fix.")
public final class ReportCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "TARGET",
      description = "A pid, or a unique part of a main class or jar name.")
  @Nullable String target;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "A saved report, a directory of dumps, or - for standard input.")
  @Nullable String from;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (default), json, html or prometheus.")
  String format = "table";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to this file, whole or not at all.")
  @Nullable String out;

  @Option(names = "--map", description = "Draw each area's pages.")
  boolean map;

  @Option(names = "--buffers", description = "List the largest direct and mapped buffers.")
  boolean buffers;

  @Option(names = "--flags", description = "Count page flags and folio sizes (needs root).")
  boolean flags;

  @Mixin MethodOptions how;

  @Override
  public Integer call() throws IOException {
    if ((target == null) == (from == null)) {
      throw new BadInput("give either a TARGET or --from FILE; `jpages list` shows the JVMs");
    }
    Format chosen = Choices.pick("--format", format, List.of(Format.values()));
    OutputFile file = out == null || out.equals("-") ? null : new OutputFile(out);
    List<Report> reports;
    if (from != null) {
      how.requireUnused();
      reports =
          chosen == Format.HTML
              ? SavedReports.open(from).jvms().stream()
                  .flatMap(jvm -> jvm.reports().stream())
                  .sorted(Comparator.comparing(SavedReport::takenAt))
                  .map(SavedReport::report)
                  .toList()
              : List.of(SavedReports.latest(from));
    } else {
      Method method = how.method(flags, buffers);
      try (Observer observer = new Observer(Targets.jvm(requireNonNull(target)), method)) {
        reports = List.of(observer.take());
        // The table holds the same line.
        if (file != null || chosen != Format.TABLE || !Console.isTerminal(1)) {
          MethodOptions.noticeFallback(observer);
        }
      }
    }
    if (file != null) {
      file.write(Rendering.of(chosen, reports, Style.PLAIN, map));
    } else {
      Console.print(Rendering.of(chosen, reports, Console.style(), map));
    }
    return ExitCode.DONE;
  }
}
