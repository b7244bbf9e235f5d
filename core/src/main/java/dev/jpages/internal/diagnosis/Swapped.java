package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.List;

/** Part of the heap is in swap, where the next collection must wait for it. */
final class Swapped {
  private Swapped() {}

  static void check(Situation situation, List<Finding> found) {
    Long swapped = situation.heap.swappedBytes();
    Long resident = situation.heap.residentBytes();
    if (swapped == null || resident == null || swapped == 0) {
      return;
    }
    String seen =
        Sizes.text(swapped)
            + " of the heap is in swap and "
            + Sizes.text(resident)
            + " is resident";
    Fix fix = new Fix();
    Placement.Cgroup cgroup =
        situation.host.target() == null ? null : situation.host.target().memoryCgroup();
    long returning =
        Math.max(
            swapped,
            situation.report.total().swappedBytes() == null
                ? 0
                : situation.report.total().swappedBytes());
    // Outermost first, and before swapoff: pages that return past a limit get the JVM killed.
    for (int i = cgroup == null ? -1 : cgroup.limits().size() - 1; cgroup != null && i >= 0; i--) {
      Placement.Limit limit = cgroup.limits().get(i);
      long wanted = (limit.usageBytes() + returning) / 4 * 5;
      if (wanted > limit.limitBytes()) {
        seen += "; " + limit.file() + " is " + Sizes.text(limit.limitBytes());
        fix.write(HugetlbNeed.divideUp(wanted, 1 << 20) + "M", limit.file());
      }
    }
    Long swappiness = situation.host.vm() == null ? null : situation.host.vm().swappiness();
    if (swappiness != null && swappiness > 1) {
      seen += "; swappiness is " + swappiness;
      fix.write(1, "/proc/sys/vm/swappiness");
    }
    Host.Memory memory = situation.host.memory();
    if (memory != null
        && memory.availableBytes() > memory.swapTotalBytes() - memory.swapFreeBytes()) {
      fix.say("sudo swapoff -a && sudo swapon -a").or("lower -Xmx and restart the JVM");
    } else {
      fix.say("lower -Xmx or give the host more memory").restart();
    }
    found.add(
        new Finding(
            "swapped",
            swapped > resident / 100 ? Finding.PROBLEM : Finding.WARNING,
            Area.HEAP,
            seen,
            "The host or the JVM's cgroup ran short of memory. A collection that visits the swapped"
                + " pages waits for each.",
            fix.text()));
  }
}
