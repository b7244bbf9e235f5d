package dev.jpages.internal.cli.shared.saved;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The saved reports of one run of one JVM.
 *
 * @param reports at least one, the oldest first
 */
public record SavedJvm(List<SavedReport> reports) {
  /** A JVM of which there is this one report, just taken. */
  public static SavedJvm of(Report report) {
    return new SavedJvm(List.of(new SavedReport(report, "process " + report.jvm().pid())));
  }

  /** Sorts reports by their JVM. The JVM of the newest report comes last. */
  public static List<SavedJvm> group(List<SavedReport> reports) {
    List<SavedReport> byTime = new ArrayList<>(reports);
    byTime.sort(Comparator.comparing(SavedReport::takenAt));
    List<SavedJvm> jvms = new ArrayList<>();
    // In containers many JVMs have one pid, and a restarted one has the same name too.
    Map<String, SavedJvm> running = new HashMap<>();
    for (SavedReport saved : byTime) {
      String identity = Wording.identity(saved.report().jvm());
      SavedJvm jvm = running.get(identity);
      if (jvm == null || saved.wasDumpedAt("start") || jvm.newest().wasDumpedAt("exit")) {
        jvm = new SavedJvm(new ArrayList<>());
        running.put(identity, jvm);
        jvms.add(jvm);
      }
      jvm.reports().add(saved);
    }
    jvms.sort(Comparator.comparing(jvm -> jvm.newest().takenAt()));
    return jvms;
  }

  public SavedReport newest() {
    return reports.get(reports.size() - 1);
  }

  /** Whether the text is its pid, or else a part of its main class or jar in any letter case. */
  public boolean matches(String text) {
    Jvm jvm = newest().report().jvm();
    if (text.matches("\\d+")) {
      return text.equals(Long.toString(jvm.pid()));
    }
    return jvm.main() != null
        && jvm.main().toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT));
  }

  /** Such as "Shop, pid 7, JDK 17.0.15, G1: 12 reports until 2026-12-21T10:15:30.123Z". */
  public String summary() {
    Report newest = newest().report();
    String count = reports.size() == 1 ? "1 report at " : reports.size() + " reports until ";
    return Wording.identity(newest.jvm()) + ": " + count + newest.takenAt();
  }
}
