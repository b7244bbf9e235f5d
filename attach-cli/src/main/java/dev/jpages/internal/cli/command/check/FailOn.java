package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code --fail-on}: a finding's id, or a severity, which takes in the graver ones. */
final class FailOn implements Condition {
  private static final List<String> SEVERITIES =
      List.of(Finding.PROBLEM, Finding.WARNING, Finding.INFO);

  private final String name;

  FailOn(String text) {
    name =
        Choices.pick(
            "--fail-on",
            text.strip(),
            Stream.concat(Diagnosis.ids().stream(), SEVERITIES.stream()).toList());
  }

  @Override
  public boolean isAboutBuffers() {
    return name.equals("native-on-small-pages");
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
    String gap = gap(report);
    return gap == null
        ? new Verdict(Verdict.Outcome.PASS, condition, "not found")
        : new Verdict(Verdict.Outcome.UNKNOWN, condition, "cannot be ruled out: " + gap);
  }

  /** A rule is silent where its facts are missing, and that silence is no pass. */
  private @Nullable String gap(Report report) {
    Area heap = report.heap();
    Host host = report.host();
    Area buffers = report.area(Area.DIRECT_BUFFERS);
    Area stacks = report.area(Area.THREAD_STACKS);
    if (heap.huge() == null) {
      return Wording.reason(heap, "hugeBytes");
    }
    boolean allHuge = Objects.equals(heap.hugeBytes(), heap.residentBytes());
    return switch (name) {
      case "swapped" -> heap.unknown().get("swappedBytes");
      case "native-on-small-pages" ->
          buffers == null ? null : buffers.unknown().get("residentBytes");
      case "stacks-on-huge-pages" -> stacks == null ? null : stacks.unknown().get("residentBytes");
      case "map-count-near-limit" ->
          host.vm() == null ? host.unknown().get("vm") : host.vm().unknown().get("maxMapCount");
      case "hugetlb-pool-short", "hugetlb-pool-idle", "hvo-off" -> host.unknown().get("hugetlb");
      case "hugetlb-cgroup-limit" ->
          host.target() == null || host.target().hugetlbMappedBytes() == 0
              ? null
              : host.target().unknown().get("hugetlbCgroup");
      case "numa-skew" ->
          host.nodes() == null
              ? host.unknown().get("nodes")
              : host.nodes().size() < 2 || host.target() == null
                  ? null
                  : host.target().unknown().get("heapNodeBytes");
      case "not-advised" ->
          heap.advice() == null
                  && report.findings().stream()
                      .anyMatch(finding -> finding.id().equals("not-yet-collapsed"))
              ? "the advice was not read; add --evidence smaps"
              : null;
      default -> allHuge ? null : host.unknown().get("thp");
    };
  }
}
