package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.saved.SavedReports;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages diff}. */
@Command(name = "diff", description = "Show what changed between two saved reports.")
public final class DiffCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "A", description = "The earlier report.")
  String first = "";

  @Parameters(index = "1", paramLabel = "B", description = "The later report.")
  String second = "";

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Override
  public Integer call() {
    boolean json =
        Choices.pick("--format", format, List.of(Format.TABLE, Format.JSON)) == Format.JSON;
    Report before = SavedReports.latest(first);
    Report after = SavedReports.latest(second);
    Console.print(
        json
            ? JsonWriter.pretty(Difference.between(before, after)) + "\n"
            : DifferenceText.render(before, after, Console.style()));
    return ExitCode.DONE;
  }
}
