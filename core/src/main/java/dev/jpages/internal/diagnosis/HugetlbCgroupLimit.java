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

  static void check(Situation jvm, List<Finding> found) {
    List<Placement.Limit> tooLow = tooLow(jvm);
    if (tooLow.isEmpty()) {
      return;
    }
    Fix fix = new Fix();
    StringJoiner seen = new StringJoiner("; ");
    long most = 0;
    for (Placement.Limit limit : tooLow) {
      long demand = demand(jvm, limit);
      most = Math.max(most, demand);
      seen.add(
          limit.file()
              + " is "
              + Sizes.text(limit.limitBytes())
              + ", and the group "
              + (jvm.mayNeedMoreHugetlb() ? "needs " : "has mapped ")
              + Sizes.text(demand));
      fix.write(demand, limit.file());
    }
    String cause =
        "The cgroup's hugetlb limit is below what is mapped. The JVM will die of SIGBUS when it"
            + " touches a page past the limit.";
    if (jvm.mayNeedMoreHugetlb()) {
      cause =
          refusesMappings(jvm)
              ? "The cgroup may not reserve the hugetlb pages that this JVM needs."
              : "The cgroup's hugetlb limit is below what this JVM needs. A page past the limit is"
                  + " refused, or ends the JVM with SIGBUS.";
      if (!jvm.zgc || jvm.fellBack(jvm.heap)) {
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
  static boolean refusesMappings(Situation jvm) {
    for (Placement.Limit limit : tooLow(jvm)) {
      if (limit.limitsReservations()) {
        return true;
      }
    }
    return false;
  }

  private static List<Placement.Limit> tooLow(Situation jvm) {
    List<Placement.Limit> low = new ArrayList<>();
    Placement.Cgroup cgroup = jvm.host.target() == null ? null : jvm.host.target().hugetlbCgroup();
    if (cgroup != null && (jvm.wantsHugetlb || jvm.hugetlbHeld() > 0)) {
      for (Placement.Limit limit : cgroup.limits()) {
        if (demand(jvm, limit) > limit.limitBytes()) {
          low.add(limit);
        }
      }
    }
    return low;
  }

  /** What the group holds once the JVM has touched all that it maps or needs. */
  private static long demand(Situation jvm, Placement.Limit limit) {
    Long size = limit.pageSize();
    if (size == null) {
      return 0;
    }
    long held = size == HugetlbNeed.pageSize(jvm) ? jvm.hugetlbHeld() / size * size : 0;
    long now =
        limit.limitsReservations()
            ? limit.usageBytes()
            : limit.reservedBytes() != null
                ? Math.max(limit.reservedBytes(), limit.usageBytes())
                // Before Linux 5.7 only touched pages are counted.
                : limit.usageBytes() + (held == 0 ? 0 : Math.max(0, held - jvm.hugetlbTouched()));
    long need = jvm.mayNeedMoreHugetlb() ? HugetlbNeed.of(jvm).getOrDefault(size, 0L) * size : 0;
    return now + Math.max(0, need - Math.min(held, now));
  }
}
