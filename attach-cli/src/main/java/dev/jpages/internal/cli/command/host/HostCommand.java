package dev.jpages.internal.cli.command.host;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.JsonWriter;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jpages host}. */
@Command(
    name = "host",
    description = "Show the host's huge-page settings, pools and fragmentation.")
public final class HostCommand implements Callable<Integer> {
  /** What the JSON has beyond the host's own fields. */
  public record Diagnosed(List<Finding> findings) {}

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Override
  public Integer call() throws IOException {
    Format chosen = Choices.pick("--format", format, List.of(Format.TABLE, Format.JSON));
    Host host = HostReader.read(SystemRoot.LIVE);
    List<Finding> findings = Diagnosis.of(host);
    if (chosen == Format.JSON) {
      Console.print(JsonWriter.pretty(host, new Diagnosed(findings)) + "\n");
    } else {
      Style style = Console.style();
      StringBuilder out = new StringBuilder(HostTable.render(host, style));
      FindingText.append(out, findings, style);
      Console.print(out);
    }
    return ExitCode.DONE;
  }
}
