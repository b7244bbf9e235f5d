package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.launch.JavaCommand;
import dev.jpages.internal.cli.shared.launch.Launch;
import dev.jpages.internal.cli.shared.launch.LaunchedJvm;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.launch.ThpOptOut;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the command once in one arm, and verifies the pages that it got. */
record Runner(List<String> command, @Nullable Metric metric) {
  Run run(Arm arm, int round) throws Stopped, InterruptedException {
    try (RunOutput output = new RunOutput()) {
      try {
        return run(arm, round, output);
      } catch (Stopped e) {
        String reason = "in the arm " + arm.name() + ", " + e.reason();
        throw new Stopped(
            reason, e.findings(), e.findings().isEmpty() ? output.lastLines() : List.of());
      }
    } catch (IOException e) {
      throw new Stopped(CannotMeasure.reason(e));
    }
  }

  @SuppressWarnings("try") // The opt-out only needs to be open.
  private Run run(Arm arm, int round, RunOutput output)
      throws IOException, Stopped, InterruptedException {
    JavaCommand java = new JavaCommand(command);
    java.override(arm.allFlags());
    output.capture(java.builder());
    ChildUsage before = ChildUsage.soFar();
    try (ThpOptOut unused = new ThpOptOut(arm.pages() != Pages.THP);
        Launch launch = Launch.timed(java)) {
      int exitCode = requireNonNull(launch.await(Deadline.never()));
      ChildUsage used = ChildUsage.soFar().minus(before);
      if (exitCode != 0) {
        throw new Stopped("the command exited with code " + exitCode);
      }
      List<LaunchedJvm> judged = judged(launch.ended());
      double hugeShare = verifiedShare(arm, judged);
      Map<Measure, Double> values = new EnumMap<>(Measure.class);
      values.put(Measure.WALL, launch.runNanos() / 1e9);
      // What a daemon's worker uses is counted for that daemon.
      if (judged.stream().allMatch(LaunchedJvm::isDescendant)) {
        values.put(Measure.CPU, used.cpuSeconds());
        values.put(Measure.FAULTS, (double) used.pageFaults());
      }
      judged.stream()
          .map(LaunchedJvm::peakResidentBytes)
          .filter(Objects::nonNull)
          .max(Long::compare)
          .ifPresent(bytes -> values.put(Measure.PEAK, (double) bytes));
      if (metric != null) {
        values.put(Measure.METRIC, output.read(metric));
      }
      return new Run(arm, round, hugeShare, values);
    }
  }

  private static List<LaunchedJvm> judged(List<LaunchedJvm> ended) throws CannotMeasure {
    List<SeenJvm> chosen = SeenJvm.chosenByDefault(ended.stream().map(LaunchedJvm::seen).toList());
    return ended.stream().filter(jvm -> chosen.contains(jvm.seen())).toList();
  }

  /** The lowest huge share of these JVMs' heaps, each of which must be on the arm's pages. */
  private static double verifiedShare(Arm arm, List<LaunchedJvm> jvms) throws Stopped {
    double lowest = 1;
    for (LaunchedJvm launched : jvms) {
      SeenJvm jvm = launched.seen();
      Report report = jvm.report();
      if (report == null) {
        throw new Stopped(
            jvm.label() + " was " + jvm.account() + "; the command must pass _JAVA_OPTIONS on");
      }
      if (!arm.pages().back(report.heap())) {
        throw new Stopped(lackOfPages(arm, jvm, report), report.findings(), List.of());
      }
      lowest = Math.min(lowest, requireNonNull(report.heap().hugeShare()).min());
    }
    return lowest;
  }

  private static String lackOfPages(Arm arm, SeenJvm jvm, Report report) {
    Area heap = report.heap();
    if (heap.hugeShare() == null) {
      return "the heap of " + jvm.label() + " is unknown: " + Wording.reason(heap, "hugeBytes");
    }
    String seen = jvm.label() + " did not get " + arm.pages() + ". " + Wording.answer(report);
    if (arm.pages() == Pages.THP && requireNonNullElse(heap.hugetlbBytes(), 0L) > 0) {
      return seen + ", from hugetlb; move -XX:+UseLargePages from the command to an --arm";
    }
    if (arm.pages() == Pages.HUGETLB && report.jvm().isOn("UseTransparentHugePages")) {
      return seen + "; drop -XX:+UseTransparentHugePages from the command, as it beats hugetlb";
    }
    if (arm.pages() != Pages.SMALL && report.findings().isEmpty()) {
      return seen + "; so small a heap cannot show a gain, and a larger -Xms may help";
    }
    return seen;
  }
}
