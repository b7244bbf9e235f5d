package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The cgroup allows less hugetlb memory than the JVM has mapped, or needs. */
final class HugetlbCgroupLimit {
  private HugetlbCgroupLimit() {}

  static void check(Situation situation, List<Finding> found) {
    List<Placement.Limit> tooLow = tooLow(situation);
    if (tooLow.isEmpty()) {
      return;
    }
    Fix fix = new Fix();
    StringJoiner seen = new StringJoiner("; ");
    long most = 0;
    for (Placement.Limit limit : tooLow) {
      long demand = demand(situation, limit);
      most = Math.max(most, demand);
      seen.add(
          limit.file()
              + " is "
              + Sizes.text(limit.limitBytes())
              + ", and the group "
              + (situation.mayNeedMoreHugetlb() ? "needs " : "has mapped ")
              + Sizes.text(demand));
      fix.write(demand, limit.file());
    }
    String cause =
        "The cgroup's hugetlb limit is below what is mapped. The JVM will die of SIGBUS when it"
            + " touches a page past the limit.";
    if (situation.mayNeedMoreHugetlb()) {
      cause =
          refusesMappings(situation)
              ? "The cgroup may not reserve the hugetlb pages that this JVM needs."
              : "The cgroup's hugetlb limit is below what this JVM needs. A page past the limit is"
                  + " refused, or ends the JVM with SIGBUS.";
      if (!situation.zgc || situation.fellBack(situation.heap)) {
        fix.restart();
      }
    }
    found.add(
        new Finding(
            "hugetlb-cgroup-limit",
            Finding.PROBLEM,
            null,
            seen.toString(),
            cause,
            fix.or(
                    "in Kubernetes, raise the container's hugepages limit to "
                        + HugetlbNeed.divideUp(most, 1 << 20)
                        + "Mi")
                .text()));
  }

  /** Whether a limit on reservations explains a fall back to small pages. */
  static boolean refusesMappings(Situation situation) {
    for (Placement.Limit limit : tooLow(situation)) {
      if (limit.limitsReservations()) {
        return true;
      }
    }
    return false;
  }

  private static List<Placement.Limit> tooLow(Situation situation) {
    List<Placement.Limit> low = new ArrayList<>();
    Placement.Cgroup cgroup =
        situation.host.target() == null ? null : situation.host.target().hugetlbCgroup();
    if (cgroup != null && (situation.wantsHugetlb || situation.hugetlbHeld() > 0)) {
      for (Placement.Limit limit : cgroup.limits()) {
        if (demand(situation, limit) > limit.limitBytes()) {
          low.add(limit);
        }
      }
    }
    return low;
  }

  /** What the group holds once the JVM has touched all that it maps or needs. */
  private static long demand(Situation situation, Placement.Limit limit) {
    Long size = limit.pageSize();
    if (size == null) {
      return 0;
    }
    long held = size == HugetlbNeed.pageSize(situation) ? situation.hugetlbHeld() / size * size : 0;
    long now =
        limit.limitsReservations()
            ? limit.usageBytes()
            : limit.reservedBytes() != null
                ? Math.max(limit.reservedBytes(), limit.usageBytes())
                // Before Linux 5.7 only touched pages are counted.
                : limit.usageBytes()
                    + (held == 0 ? 0 : Math.max(0, held - situation.hugetlbTouched()));
    long need =
        situation.mayNeedMoreHugetlb()
            ? HugetlbNeed.of(situation).getOrDefault(size, 0L) * size
            : 0;
    return now + Math.max(0, need - Math.min(held, now));
  }
}
