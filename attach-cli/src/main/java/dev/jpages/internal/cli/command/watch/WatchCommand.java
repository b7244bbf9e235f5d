package dev.jpages.internal.cli.command.watch;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.target.Method;
import dev.jpages.internal.cli.shared.target.MethodOptions;
import dev.jpages.internal.cli.shared.target.Observer;
import dev.jpages.internal.cli.shared.target.Targets;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages watch}. */
@Command(
    name = "watch",
    description = "Follow a JVM until it exits: a live table, or one JSON report a line.")
public final class WatchCommand implements Callable<Integer> {
  private static final long EXIT_POLL_MILLIS = 200;
  private static final long EXIT_MILLIS = 2000;

  @Parameters(
      paramLabel = "TARGET",
      description = "A pid, or a unique part of a main class or jar name.")
  String target = "";

  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "The time from one sample to the next (default 2s).")
  long intervalMillis = 2000;

  @Option(names = "--count", paramLabel = "N", description = "Stop after this many samples.")
  long count = Long.MAX_VALUE;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Option(
      names = "--flags",
      description = "Add the page-flag census to each JSON report (needs root).")
  boolean flags;

  @Mixin MethodOptions how;

  private final History history = new History();

  @Override
  public Integer call() throws IOException {
    boolean json = Format.choose(format, null, Format.TABLE, Format.JSON) == Format.JSON;
    if (count < 1) {
      throw new BadInput("--count: " + count + " samples are none; give 1 or more");
    }
    Method method = how.method(flags, false);
    LinuxProcess process = Targets.jvm(target);
    try (Observer observer = new Observer(process, method)) {
      boolean noticed = false;
      for (long taken = 0; taken < count; taken++) {
        Deadline next = Deadline.after(intervalMillis);
        try {
          print(observer.take(intervalMillis), json);
        } catch (IOException e) {
          // An exiting JVM drops the agent a moment before it is gone.
          if (taken == 0 || !exitsBefore(observer, Deadline.after(EXIT_MILLIS))) {
            throw e;
          }
        }
        if (!noticed && observer.fallback() != null && !observer.hasExited()) {
          MethodOptions.noticeFallback(observer);
          noticed = true;
        }
        if (taken + 1 < count && exitsBefore(observer, next)) {
          Console.notice("process " + process.pid() + " has exited");
          break;
        }
      }
    }
    return ExitCode.DONE;
  }

  private void print(Report report, boolean json) {
    history.add(report);
    if (json) {
      Console.print(JsonWriter.compact(report) + "\n");
    } else if (Console.takesEscapes()) {
      Console.print(new Screen(history, Console.style(), Console.rows()).frame());
    } else {
      Console.print(history.line());
    }
  }

  private static boolean exitsBefore(Observer observer, Deadline deadline) {
    while (!observer.hasExited()) {
      if (!deadline.pause(EXIT_POLL_MILLIS)) {
        return false;
      }
    }
    return true;
  }
}
