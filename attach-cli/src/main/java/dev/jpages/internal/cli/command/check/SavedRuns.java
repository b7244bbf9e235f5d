package dev.jpages.internal.cli.command.check;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.launch.JvmRole;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.saved.SavedReport;
import dev.jpages.internal.cli.shared.saved.SavedReports;
import dev.jpages.internal.report.Jvm;
import java.io.File;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JVMs of {@code --from}, each with its newest report if that may be judged. */
final class SavedRuns {
  private final Instant now = Instant.now();
  private final String from;
  private final @Nullable Duration maxAge;

  SavedRuns(String from, @Nullable Duration maxAge) {
    this.from = from;
    this.maxAge = maxAge;
  }

  Result judge(JvmChoice choice, List<Condition> conditions) {
    SavedReports saved = SavedReports.open(from);
    saved.requireNewestIntact();
    saved.noticeDamage();
    List<SeenJvm> jvms = saved.jvms().stream().map(jvm -> seen(jvm.newest())).toList();
    Result result = Result.of(jvms, choice, conditions);
    boolean judgesAKind = choice.isGiven() || jvms.get(jvms.size() - 1).role() != JvmRole.PROGRAM;
    if (judgesAKind && !saved.damaged().isEmpty()) {
      // The damaged report may be the last of a JVM that should be judged.
      return result.and(
          new Verdict(Verdict.Outcome.UNKNOWN, "every report is read", saved.damaged().get(0)));
    }
    return result;
  }

  private SeenJvm seen(SavedReport saved) {
    Jvm jvm = saved.report().jvm();
    String name = requireNonNullElse(jvm.main(), SeenJvm.UNNAMED);
    JvmRole role = JvmRole.of(name, List.of());
    Duration age = Duration.between(saved.takenAt(), now);
    String account = saved.origin() + ", taken " + saved.report().takenAt() + ", " + ago(age);
    String refusal = refusal(saved, age);
    return refusal == null
        ? new SeenJvm(jvm.pid(), name, role, saved.report(), account)
        : new SeenJvm(jvm.pid(), name, role, null, account + ": " + refusal);
  }

  private @Nullable String refusal(SavedReport saved, Duration age) {
    if (maxAge != null && age.abs().compareTo(maxAge) > 0) {
      return "that is beyond --max-age; run the program again";
    }
    if (saved.wasDumpedAt("start") && new File(from).isDirectory()) {
      return "the JVM left only its start dump, so it was killed or has hardly run";
    }
    return null;
  }

  private static String ago(Duration age) {
    return age.isNegative() ? span(age.negated()) + " in the future" : span(age) + " ago";
  }

  private static String span(Duration age) {
    if (age.toDays() > 1) {
      return age.toDays() + " days";
    }
    if (age.toHours() > 1) {
      return age.toHours() + " hours";
    }
    return age.toMinutes() > 1 ? age.toMinutes() + " minutes" : age.toSeconds() + " s";
  }
}
