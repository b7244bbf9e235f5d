package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The list of rules. */
public final class Diagnosis {
  /** Every finding's id. */
  public static final List<String> IDS =
      List.of(
          "not-requested",
          "thp-disabled",
          "thp-disabled-for-process",
          "shmem-thp-disabled",
          "not-advised",
          "not-yet-collapsed",
          "fragmented",
          "hugetlb-pool-short",
          "hugetlb-cgroup-limit",
          "hugetlb-pool-idle",
          "hvo-off",
          "stacks-on-huge-pages",
          "native-on-small-pages",
          "swapped",
          "numa-skew",
          "map-count-near-limit");

  private Diagnosis() {}

  /** The findings on a JVM and its host, the gravest first. */
  public static List<Finding> of(Report report) {
    Situation jvm = new Situation(report);
    // Calls, not a list of method references: each of those spins a class, in the target too.
    List<Finding> found = new ArrayList<>();
    ThpDisabled.check(jvm, found);
    ThpDisabledForProcess.check(jvm, found);
    ShmemThpDisabled.check(jvm, found);
    NotRequested.check(jvm, found);
    NotAdvised.check(jvm, found);
    Fragmented.check(jvm, found);
    NotYetCollapsed.check(jvm, found);
    HugetlbCgroupLimit.check(jvm, found);
    HugetlbPoolShort.check(jvm, found);
    Swapped.check(jvm, found);
    StacksOnHugePages.check(jvm, found);
    NativeOnSmallPages.check(jvm, found);
    NumaSkew.check(jvm, found);
    MapCountNearLimit.check(jvm, found);
    HugetlbPoolIdle.check(
        report.host(), jvm.mayNeedMoreHugetlb() ? HugetlbNeed.of(jvm) : Map.of(), found);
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
