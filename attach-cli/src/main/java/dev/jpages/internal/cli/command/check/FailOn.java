package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.diagnosis.FindingId;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code --fail-on}: a finding's id, or a severity, which takes in the graver ones. */
final class FailOn implements Condition {
  private static final List<String> SEVERITIES =
      List.of(Finding.PROBLEM, Finding.WARNING, Finding.INFO);

  private final String name;
  // Null for a severity.
  private final @Nullable FindingId id;

  FailOn(String text) {
    List<String> names = Stream.concat(Diagnosis.ids().stream(), SEVERITIES.stream()).toList();
    name = Choices.pick("--fail-on", text.strip(), names);
    id =
        SEVERITIES.contains(name)
            ? null
            : Choices.pick("--fail-on", name, List.of(FindingId.values()));
  }

  @Override
  public boolean isAboutBuffers() {
    return id == FindingId.NATIVE_ON_SMALL_PAGES;
  }

  @Override
  public Verdict judge(Report report) {
    String condition = "--fail-on " + name;
    List<String> graves = SEVERITIES.subList(0, SEVERITIES.indexOf(name) + 1);
    List<String> found =
        report.findings().stream()
            .filter(finding -> finding.id().equals(name) || graves.contains(finding.severity()))
            .map(Finding::id)
            .distinct()
            .toList();
    if (!found.isEmpty()) {
      return new Verdict(Verdict.Outcome.FAIL, condition, "found " + String.join(", ", found));
    }
    MissingFacts missing = new MissingFacts(report);
    String gap = id == null ? missing.ofHeap() : missing.of(id);
    if (gap != null) {
      return new Verdict(Verdict.Outcome.UNKNOWN, condition, "cannot be ruled out: " + gap);
    }
    return new Verdict(
        Verdict.Outcome.PASS, condition, "not found" + (id == null ? notLookedFor(missing) : ""));
  }

  /** A severity passes without them, or it never could, say under another allocator. */
  private static String notLookedFor(MissingFacts missing) {
    String ids =
        Stream.of(FindingId.values())
            .filter(finding -> missing.of(finding) != null)
            .map(FindingId::toString)
            .collect(Collectors.joining(", "));
    return ids.isEmpty() ? "" : "; the facts for " + ids + " are missing, and count only if named";
  }
}
