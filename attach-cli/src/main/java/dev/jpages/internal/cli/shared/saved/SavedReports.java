package dev.jpages.internal.cli.shared.saved;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.report.Report;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a file, a log, standard input or a directory of dumps holds. */
public final class SavedReports {
  private static final int MOST_NAMED = 10;

  private final String name;
  private final List<SavedJvm> jvms;
  private final List<String> damaged = new ArrayList<>();
  private @Nullable String newestDamage;
  private @Nullable String cutOffEnd;

  private SavedReports(String name) {
    this.name = name;
    List<Unread> found = ReportFiles.find(name).chosen();
    List<SavedReport> reports = new ArrayList<>();
    for (Unread unread : found) {
      newestDamage = null;
      try {
        reports.add(new SavedReport(unread.parser().get(), unread.origin()));
      } catch (BadInput e) {
        newestDamage = unread.origin() + " " + e.line();
        damaged.add(newestDamage);
      }
    }
    if (reports.isEmpty()) {
      throw new BadInput(requireNonNull(newestDamage));
    }
    // A log that is copied while it is written ends in the middle of a report.
    if (newestDamage != null
        && newestDamage.endsWith(ReportReader.CUT_OFF)
        && !new File(name).isDirectory()) {
      cutOffEnd = found.get(found.size() - 1).origin();
      damaged.remove(newestDamage);
      newestDamage = null;
    }
    jvms = SavedJvm.group(reports);
  }

  /** Reads at least one report. What is damaged is passed over. */
  public static SavedReports open(String name) {
    return new SavedReports(name);
  }

  /** The newest report. */
  public static Report latest(String name) {
    SavedReports saved = open(name);
    saved.requireNewestIntact();
    saved.noticeDamage();
    return saved.jvms.get(saved.jvms.size() - 1).newest().report();
  }

  /** At least one; the JVM of the newest report comes last. */
  public List<SavedJvm> jvms() {
    return jvms;
  }

  /** Those that {@code --jvm} means by this text; at least one. */
  public List<SavedJvm> matching(String text) {
    List<SavedJvm> matching = jvms.stream().filter(jvm -> jvm.matches(text)).toList();
    if (matching.isEmpty()) {
      throw new BadInput(
          "--jvm: no JVM in " + name + " has the pid or name '" + text + "'; give one of these:",
          summaries(jvms).toArray(String[]::new));
    }
    return matching;
  }

  /**
   * The JVMs that {@code --jvm} means, or all without it. The last is the one to show, and standard
   * error names the others.
   */
  public List<SavedJvm> choose(@Nullable String text) {
    List<SavedJvm> chosen = text == null ? jvms : matching(text);
    int last = chosen.size() - 1;
    if (last > 0) {
      Console.notice(
          name
              + " holds several JVMs; taking the latest: "
              + Wording.identity(chosen.get(last).newest().report().jvm())
              + ". --jvm PID or NAME takes another:");
      summaries(chosen.subList(0, last)).forEach(Console::detail);
    }
    return chosen;
  }

  /** A line for each of the latest JVMs, the newest first. */
  public static List<String> summaries(List<SavedJvm> jvms) {
    List<String> lines = new ArrayList<>();
    for (int i = jvms.size() - 1; i >= 0 && lines.size() < MOST_NAMED; i--) {
      lines.add(jvms.get(i).summary());
    }
    if (jvms.size() > MOST_NAMED) {
      lines.add("and " + (jvms.size() - MOST_NAMED) + " earlier ones");
    }
    return lines;
  }

  /** For each file or report that could not be read, its name and the reason. */
  public List<String> damaged() {
    return damaged;
  }

  /** Refuses to let an older report stand in for a damaged newest one. */
  public void requireNewestIntact() {
    if (newestDamage != null) {
      throw new BadInput(newestDamage);
    }
  }

  /** Names what could not be read on standard error. */
  public void noticeDamage() {
    if (cutOffEnd != null) {
      Console.notice(cutOffEnd + " is cut off, so the log ends before it");
    }
    damaged.stream().limit(MOST_NAMED).forEach(reason -> Console.notice("passed over: " + reason));
    if (damaged.size() > MOST_NAMED) {
      Console.notice("passed over " + (damaged.size() - MOST_NAMED) + " more");
    }
  }
}
