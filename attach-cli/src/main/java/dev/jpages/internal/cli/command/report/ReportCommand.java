package dev.jpages.internal.cli.command.report;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.MethodOptions;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.options.Shortcut;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.cli.shared.saved.SavedReports;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.OutputFile;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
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
public final class ReportCommand implements Callable<Integer>, Shortcut {
  @Parameters(
      arity = "0..1",
      paramLabel = "TARGET",
      description = "A pid, or a unique part of a main class or jar name.")
  @Nullable String target;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "A saved report, a log of them, a directory of dumps, or - for standard input.")
  @Nullable String from;

  @Option(
      names = "--jvm",
      paramLabel = "NAME",
      description = "With --from: the JVM to show, by its pid or a part of its name.")
  @Nullable String jvm;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (default), json, html or prometheus.")
  @Nullable String format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to this file, whole or not at all. Its ending may pick the format.")
  @Nullable String out;

  @Option(names = "--map", description = "Draw each area's pages.")
  boolean map;

  @Option(names = "--buffers", description = "List the largest direct and mapped buffers.")
  boolean buffers;

  @Option(names = "--files", description = "List the largest mapped files.")
  boolean files;

  @Option(names = "--flags", description = "Count page flags and folio sizes (needs root).")
  boolean flags;

  @Mixin MethodOptions how = new MethodOptions();

  @Override
  public boolean readCommonLine(List<String> arguments) {
    for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
      String word = words.next();
      if (word.equals("--no-agent")) {
        how.noAgent = true;
      } else if (word.equals("--agent")) {
        how.agent = true;
      } else if (word.equals("--format") && words.hasNext()) {
        format = words.next();
      } else if (target == null && !word.startsWith("-")) {
        target = word;
      } else {
        return false;
      }
      if (format != null && format.startsWith("-")) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Integer call() throws IOException {
    if ((target == null) == (from == null)) {
      throw new BadInput("give either a TARGET or --from FILE; `jpages list` shows the JVMs");
    }
    if (jvm != null && from == null) {
      throw new BadInput("--jvm chooses among saved reports; give --from, or drop --jvm");
    }
    Format chosen = Format.choose(format, out, Format.values());
    OutputFile file = out == null || out.equals("-") ? null : new OutputFile(out);
    List<SavedJvm> jvms =
        from != null
            ? read(from, chosen)
            : List.of(SavedJvm.of(measure(requireNonNull(target), chosen, file)));
    if (file != null) {
      file.write(Rendering.of(chosen, jvms, Style.PLAIN, map));
    } else {
      Console.print(Rendering.of(chosen, jvms, Console.style(), map));
    }
    return ExitCode.DONE;
  }

  private List<SavedJvm> read(String name, Format chosen) {
    how.requireUnused();
    SavedReports saved = SavedReports.open(name);
    // A timeline is of use without its newest point.
    if (chosen != Format.HTML && jvm == null) {
      saved.requireNewestIntact();
    }
    saved.noticeDamage();
    return saved.choose(jvm);
  }

  private Report measure(String name, Format chosen, @Nullable OutputFile file) throws IOException {
    Method method = how.method(flags, buffers, files);
    try (Observer observer = new Observer(Targets.jvm(name), method)) {
      Report report = observer.take();
      // The table holds the same line.
      if (file != null || chosen != Format.TABLE || !Console.isTerminal(1)) {
        MethodOptions.noticeFallback(observer);
      }
      return report;
    } catch (IOException | BadInput e) {
      if (file != null && chosen == Format.PROMETHEUS) {
        file.write(DownMetrics.render(name, Path.of(requireNonNull(out))));
      }
      throw e;
    }
  }
}
