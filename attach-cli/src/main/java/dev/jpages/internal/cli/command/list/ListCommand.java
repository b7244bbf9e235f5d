package dev.jpages.internal.cli.command.list;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.observe.JvmProcesses;
import dev.jpages.internal.cli.shared.observe.SideBySide;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.options.Shortcut;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.report.JsonWriter;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jpages list}. */
@Command(
    name = "list",
    description = "List the JVMs on this host, containers included. Attaches to none.")
public final class ListCommand implements Callable<Integer>, Shortcut {
  private static final int MAX_MAIN = 44;
  private static final int MAX_REASONS = 3;
  private static final long PATIENCE_MILLIS = 10_000;

  /** The JSON form. */
  public record Listing(List<JvmSummary> jvms) {}

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Override
  public boolean readCommonLine(List<String> arguments) {
    return arguments.isEmpty();
  }

  @Override
  public Integer call() {
    boolean json =
        Choices.pick("--format", format, List.of(Format.TABLE, Format.JSON)) == Format.JSON;
    List<JvmSummary> jvms =
        SideBySide.map(
            JvmProcesses.find(),
            JvmSummary::measure,
            PATIENCE_MILLIS,
            late -> JvmSummary.unmeasured(late, "it could not be measured in time"));
    if (json) {
      Console.print(JsonWriter.pretty(new Listing(jvms)) + "\n");
    } else if (jvms.isEmpty()) {
      Console.notice("no JVM is running that this user can see; `jpages demo` starts two");
    } else {
      printTable(jvms);
    }
    return ExitCode.DONE;
  }

  private static void printTable(List<JvmSummary> jvms) {
    boolean anyInner = jvms.stream().anyMatch(jvm -> jvm.innerPid() != null);
    Grid grid =
        new Grid("rrlllrrl")
            .row("PID", anyInner ? "INNER PID" : "", "USER", "JDK", "GC", "HEAP", "HUGE", "MAIN");
    for (JvmSummary jvm : jvms) {
      String main = Objects.requireNonNullElse(jvm.main(), Wording.UNKNOWN);
      grid.row(
          Long.toString(jvm.pid()),
          Objects.toString(jvm.innerPid(), ""),
          jvm.user(),
          Objects.requireNonNullElse(
              jvm.version(),
              jvm.vm() == null || jvm.vm().equals(JvmKind.HOTSPOT.toString())
                  ? Wording.UNKNOWN
                  : jvm.vm()),
          Objects.requireNonNullElse(jvm.gc(), Wording.UNKNOWN),
          Wording.size(jvm.residentBytes()),
          jvm.huge() == null ? Wording.UNKNOWN : Wording.share(jvm),
          main.length() > MAX_MAIN ? "..." + main.substring(main.length() - MAX_MAIN + 3) : main);
    }
    StringBuilder out = new StringBuilder();
    grid.appendTo(out);
    Console.print(out);
    List<JvmSummary> unmeasured = jvms.stream().filter(jvm -> jvm.residentBytes() == null).toList();
    unmeasured.stream()
        .limit(MAX_REASONS)
        .forEach(jvm -> Console.notice(jvm.pid() + ": " + jvm.unknown().get("residentBytes")));
    if (unmeasured.size() > MAX_REASONS) {
      Console.notice(
          "--format json has the reasons for " + (unmeasured.size() - MAX_REASONS) + " more");
    }
  }
}
