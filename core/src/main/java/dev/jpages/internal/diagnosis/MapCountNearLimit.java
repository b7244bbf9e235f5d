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
    found.add(
        new Finding(
            "map-count-near-limit",
            target.mapCount() >= limit * 0.95 ? Finding.PROBLEM : Finding.WARNING,
            null,
            "the process has " + target.mapCount() + " mappings; vm.max_map_count is " + limit,
            "At the limit mmap fails, and the JVM cannot start a thread, map a file or grow its"
                + " heap.",
            new Fix()
                .write(
                    Math.min(Integer.MAX_VALUE, Math.max(1 << 20, 4 * target.mapCount())),
                    "/proc/sys/vm/max_map_count")
                .text()));
  }
}
