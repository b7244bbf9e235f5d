package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The list of rules. */
public final class Diagnosis {
  private Diagnosis() {}

  /** Every finding's id. */
  public static List<String> ids() {
    List<String> ids = new ArrayList<>();
    for (FindingId id : FindingId.values()) {
      ids.add(id.toString());
    }
    return ids;
  }

  /** The findings on a JVM and its host, the gravest first. */
  public static List<Finding> of(Report report) {
    Situation situation = new Situation(report);
    List<Finding> found = whyTheHeapIsNotHuge(situation);
    NearMemoryLimit.check(situation, found);
    Swapped.check(situation, found);
    StacksOnHugePages.check(situation, found);
    MallocRetained.check(situation, found);
    NativeOnSmallPages.check(situation, found);
    NumaSkew.check(situation, found);
    MapCountNearLimit.check(situation, found);
    HugetlbPoolIdle.check(
        report.host(),
        situation.mayNeedMoreHugetlb() ? HugetlbNeed.of(situation) : Map.of(),
        found);
    HvoOff.check(report.host(), found);
    return gravestFirst(found);
  }

  /** The findings that need no JVM. */
  public static List<Finding> of(Host host) {
    List<Finding> found = new ArrayList<>();
    HugetlbPoolIdle.check(host, Map.of(), found);
    HvoOff.check(host, found);
    return gravestFirst(found);
  }

  private static List<Finding> whyTheHeapIsNotHuge(Situation situation) {
    // Calls, not a list of method references: each of those spins a class, in the target too.
    List<Finding> found = new ArrayList<>();
    HeapInAFile.check(situation, found);
    HugePageTooLarge.check(situation, found);
    ThpDisabled.check(situation, found);
    ThpDisabledForProcess.check(situation, found);
    ShmemThpDisabled.check(situation, found);
    NotRequested.check(situation, found);
    NotAdvised.check(situation, found);
    Fragmented.check(situation, found);
    NotYetCollapsed.check(situation, found);
    HugetlbCgroupLimit.check(situation, found);
    HugetlbPoolShort.check(situation, found);
    if (found.isEmpty()) {
      CauseUnknown.check(situation, found);
    }
    return found;
  }

  private static List<Finding> gravestFirst(List<Finding> found) {
    List<Finding> sorted = new ArrayList<>();
    for (String severity : List.of(Finding.PROBLEM, Finding.WARNING, Finding.INFO)) {
      for (Finding finding : found) {
        if (finding.severity().equals(severity)) {
          sorted.add(finding);
        }
      }
    }
    return sorted;
  }
}
