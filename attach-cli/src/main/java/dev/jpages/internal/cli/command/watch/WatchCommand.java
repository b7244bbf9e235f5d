package dev.jpages.internal.cli.command.watch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.MethodOptions;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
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
  private static final int DEFAULT_KEEP = 100;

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
      names = "--out",
      paramLabel = "DIR",
      description = "Also write each sample to this directory, as the agent's dumps are.")
  @Nullable String out;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "With --out: how many of this watch's dumps stay (default 100).")
  @Nullable Integer keep;

  @Option(
      names = "--flags",
      description = "Add the page-flag census to each JSON report (needs root).")
  boolean flags;

  @Mixin MethodOptions how;

  private final History history = new History();
  private boolean hasNoticedFallback;

  @Override
  public Integer call() throws IOException {
    boolean json = Format.choose(format, null, Format.TABLE, Format.JSON) == Format.JSON;
    if (count < 1) {
      throw new BadInput("--count: " + count + " samples are none; give 1 or more");
    }
    WatchDumps dumps = dumps();
    Method method = how.method(flags, false, false);
    LinuxProcess process = Targets.jvm(target);
    try (Observer observer = new Observer(process, method)) {
      for (long taken = 0; taken < count; taken++) {
        Deadline next = Deadline.after(intervalMillis);
        Report report = taken == 0 ? observer.take() : takeUnlessExited(observer);
        if (report != null) {
          if (dumps != null) {
            dumps.write(report);
          }
          print(report, json);
          noticeFallbackOnce(observer);
        }
        if (report == null || (taken + 1 < count && exitsBefore(observer, next))) {
          Console.notice("process " + process.pid() + " has exited" + observer.exitCause());
          break;
        }
      }
    }
    return ExitCode.DONE;
  }

  private @Nullable WatchDumps dumps() {
    if (keep != null && out == null) {
      throw new BadInput("--keep counts the dumps of --out; give --out DIR, or drop --keep");
    }
    if (keep != null && keep < 1) {
      throw new BadInput("--keep: " + keep + " dumps are none; give 1 or more");
    }
    return out == null
        ? null
        : new WatchDumps(out, requireNonNullElse(keep, DEFAULT_KEEP), intervalMillis);
  }

  private static @Nullable Report takeUnlessExited(Observer observer) throws IOException {
    try {
      return observer.take();
    } catch (IOException e) {
      // An exiting JVM drops the agent a moment before it is gone.
      if (exitsBefore(observer, Deadline.after(EXIT_MILLIS))) {
        return null;
      }
      throw e;
    }
  }

  private void noticeFallbackOnce(Observer observer) {
    if (!hasNoticedFallback && observer.fallback() != null && !observer.hasExited()) {
      MethodOptions.noticeFallback(observer);
      hasNoticedFallback = true;
    }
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
