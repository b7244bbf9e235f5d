package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Placement;
import java.util.List;

/** The process is close to the most mappings that the kernel allows it. */
final class MapCountNearLimit {
  private MapCountNearLimit() {}

  static void check(Situation situation, List<Finding> found) {
    Placement target = situation.host.target();
    Long limit = situation.host.vm() == null ? null : situation.host.vm().maxMapCount();
    if (target == null || limit == null || target.mapCount() < limit * 0.8) {
      return;
    }
    long higher = Math.min(Integer.MAX_VALUE, Math.max(1 << 20, 4 * target.mapCount()));
    found.add(
        situation
            .newFix()
            .offer(Remedy.SYSCTL, new Steps().write(higher, "/proc/sys/vm/max_map_count"))
            .of(
                FindingId.MAP_COUNT_NEAR_LIMIT,
                target.mapCount() >= limit * 0.95 ? Finding.PROBLEM : Finding.WARNING,
                null,
                "the process has " + target.mapCount() + " mappings; vm.max_map_count is " + limit,
                "At the limit mmap fails, and the JVM cannot start a thread, map a file or grow its"
                    + " heap."));
  }
}
