package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The cgroup allows less hugetlb memory than the JVM has mapped, or needs. */
final class HugetlbCgroupLimit {
  private HugetlbCgroupLimit() {}

  static void check(Situation situation, List<Finding> found) {
    List<Placement.Limit> tooLow = tooLow(situation);
    if (tooLow.isEmpty()) {
      return;
    }
    Steps raise = new Steps();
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
      raise.write(demand, limit.file());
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
        raise.restart();
      }
    }
    Placement.Cgroup cgroup = requireNonNull(cgroup(situation));
    Fix fix = situation.newFix();
    if (!Surroundings.isNamespaceRoot(cgroup)) {
      fix.offer(Remedy.RAISE_LIMIT, raise);
    }
    if (Surroundings.isContainer(cgroup)) {
      long mebibytes = HugetlbNeed.divideUp(most, 1 << 20);
      fix.offer(
          Remedy.CONTAINER_LIMIT,
          new Steps()
              .say("raise the container's hugepages limit to " + mebibytes + "Mi")
              .restart());
    }
    found.add(
        fix.of(FindingId.HUGETLB_CGROUP_LIMIT, Finding.PROBLEM, null, seen.toString(), cause));
  }

  private static Placement.@Nullable Cgroup cgroup(Situation situation) {
    return situation.host.target() == null ? null : situation.host.target().hugetlbCgroup();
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
    Placement.Cgroup cgroup = cgroup(situation);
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
    long now = mapped(situation, limit, held);
    long need =
        situation.mayNeedMoreHugetlb()
            ? HugetlbNeed.of(situation).getOrDefault(size, 0L) * size
            : 0;
    return now + Math.max(0, need - Math.min(held, now));
  }

  /** What the group has mapped, touched or not; {@code held} is the JVM's part of it. */
  private static long mapped(Situation situation, Placement.Limit limit, long held) {
    if (limit.limitsReservations()) {
      return limit.usageBytes();
    }
    if (limit.reservedBytes() != null) {
      return Math.max(limit.reservedBytes(), limit.usageBytes());
    }
    // Before Linux 5.7 only touched pages are counted.
    return limit.usageBytes() + Math.max(0, held - situation.hugetlbTouched());
  }
}
