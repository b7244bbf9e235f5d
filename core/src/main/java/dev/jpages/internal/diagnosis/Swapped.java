package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Part of the heap is in swap, where the next collection must wait for it. */
final class Swapped {
  // The host's counters and the sample are not read at one instant.
  private static final long COUNTING_SLACK = 1 << 20;

  private Swapped() {}

  static void check(Situation situation, List<Finding> found) {
    Long swapped = situation.heap.swappedBytes();
    Long resident = situation.heap.residentBytes();
    if (swapped == null || resident == null || swapped == 0) {
      return;
    }
    long returning =
        Math.max(swapped, requireNonNullElse(situation.report.total().swappedBytes(), 0L));
    String seen =
        Sizes.text(swapped)
            + " of the heap is in swap and "
            + Sizes.text(resident)
            + " is resident";
    Placement.Limit limit = situation.limits.tightest();
    if (limit != null) {
      seen += "; " + MemoryLimits.describe(limit);
    }
    Placement.Setting swappiness = swappiness(situation.host);
    if (swappiness != null) {
      seen += "; swappiness is " + swappiness.value();
    }
    found.add(
        fix(situation, returning)
            .of(
                FindingId.SWAPPED,
                swapped > resident / 100 ? Finding.PROBLEM : Finding.WARNING,
                Area.HEAP,
                seen,
                "The host or the JVM's cgroup ran short of memory. A collection that visits the"
                    + " swapped pages waits for each."));
  }

  private static Fix fix(Situation situation, long returning) {
    MemoryLimits limits = situation.limits;
    Fix fix = situation.newFix();
    if (!limits.hostHas(returning / 4 * 5)) {
      Steps steps =
          new Steps()
              .say("free or add " + Sizes.text(returning / 4 * 5) + " of memory on this host");
      return fix.offer(Remedy.ADD_MEMORY, steps.then(limits.raiseForRestart(returning)).restart());
    }
    List<Host.Swap> areas = situation.host.swaps();
    if (areas != null && !areas.isEmpty() && swapoffIsSafe(situation, returning)) {
      Steps steps = limits.raise(returning).then(swapLess(situation.host));
      for (Host.Swap area : areas) {
        String path = Steps.quoted(area.path());
        String priority = area.priority() < 0 ? "" : "-p " + area.priority() + " ";
        steps.run("sudo swapoff " + path).run("sudo swapon " + priority + path);
      }
      fix.offer(Remedy.SWAP_IN, steps);
    }
    Steps restart = limits.raiseForRestart(returning);
    // A container gets a new group at each start, and that inherits its parent's swappiness.
    if (!limits.isContainer()) {
      restart.then(swapLess(situation.host));
    }
    fix.offer(Remedy.RESTART, restart.restart());
    return fix.costs(
        "The resident size grows by the " + Sizes.text(returning) + " that is in swap.");
  }

  /**
   * swapoff brings every process's pages back, and a page that does not fit its cgroup gets that
   * process killed. So the swap must hold this JVM's pages alone, and all its limits must be known.
   */
  private static boolean swapoffIsSafe(Situation situation, long ownBytes) {
    Host.Memory memory = situation.host.memory();
    if (memory == null
        || !situation.limits.areWritable()
        || Surroundings.isConfined(situation.host)) {
      return false;
    }
    long onlyInSwap =
        memory.swapTotalBytes()
            - memory.swapFreeBytes()
            - requireNonNullElse(memory.swapCachedBytes(), 0L);
    return onlyInSwap <= ownBytes + COUNTING_SLACK;
  }

  /** Not 0: that makes a cgroup at its limit kill where it would have swapped. */
  private static Steps swapLess(Host host) {
    Placement.Setting swappiness = swappiness(host);
    return swappiness != null && swappiness.value() > 1
        ? new Steps().write(1, swappiness.file())
        : new Steps();
  }

  /** Under cgroup v1 the group's own counts, and the host's does not. */
  private static Placement.@Nullable Setting swappiness(Host host) {
    Placement.Cgroup cgroup = host.target() == null ? null : host.target().memoryCgroup();
    if (cgroup != null && cgroup.swappiness() != null) {
      return cgroup.swappiness();
    }
    Long value = host.vm() == null ? null : host.vm().swappiness();
    return value == null ? null : new Placement.Setting("/proc/sys/vm/swappiness", value);
  }
}
