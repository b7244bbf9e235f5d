package dev.jpages.internal.cli.command.diff;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.cli.shared.saved.SavedReport;
import dev.jpages.internal.cli.shared.saved.SavedReports;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages diff}. */
@Command(name = "diff", description = "Show what changed between two saved reports.")
public final class DiffCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "A", description = "The earlier report.")
  String first = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "The later report. Without it, A's first and last reports are compared.")
  @Nullable String second;

  @Option(
      names = "--jvm",
      paramLabel = "NAME",
      description = "The JVM to take from a log or directory, by its pid or a part of its name.")
  @Nullable String jvm;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Override
  public Integer call() {
    boolean json = Format.choose(format, null, Format.TABLE, Format.JSON) == Format.JSON;
    // Standard input can be read only once.
    boolean isOneSource = second == null || (first.equals("-") && second.equals("-"));
    Growth pair =
        isOneSource ? endsOf(first) : new Growth(newestOf(first), newestOf(requireNonNull(second)));
    Console.print(
        json
            ? JsonWriter.pretty(Difference.between(pair.before(), pair.after())) + "\n"
            : DifferenceText.render(pair.before(), pair.after(), Console.style()));
    return ExitCode.DONE;
  }

  private Report newestOf(String name) {
    List<SavedJvm> jvms = open(name).choose(jvm);
    return jvms.get(jvms.size() - 1).newest().report();
  }

  /**
   * The first and last reports of one JVM; or the only two there are, as from before and after a
   * restart.
   */
  private Growth endsOf(String name) {
    SavedReports saved = open(name);
    List<SavedReport> reports =
        (jvm == null ? saved.jvms() : saved.matching(jvm))
            .stream().flatMap(each -> each.reports().stream()).toList();
    if (reports.size() > 2) {
      List<SavedJvm> jvms = saved.choose(jvm);
      reports = jvms.get(jvms.size() - 1).reports();
    }
    if (reports.size() == 1) {
      throw new BadInput(
          reports.get(0).origin()
              + " is the only report of its JVM there; give a second one, as in `jpages diff"
              + " before.json after.json`");
    }
    return new Growth(reports.get(0).report(), reports.get(reports.size() - 1).report());
  }

  private SavedReports open(String name) {
    SavedReports saved = SavedReports.open(name);
    if (jvm == null) {
      saved.requireNewestIntact();
    }
    saved.noticeDamage();
    return saved;
  }
}
