package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The heap lies away from the JVM's CPUs, or will because their node's pool is dry. */
final class NumaSkew {
  private static final String ID = "numa-skew";

  private NumaSkew() {}

  static void check(Situation situation, List<Finding> found) {
    Placement target = situation.host.target();
    List<Long> near = target == null ? null : target.cpuNodes();
    if (target == null || near == null || near.isEmpty() || dryPool(situation, near, found)) {
      return;
    }
    Map<String, Long> byNode =
        situation.heap.nodeBytes() != null ? situation.heap.nodeBytes() : target.heapNodeBytes();
    if (byNode == null || situation.host.nodes() == null) {
      return;
    }
    long all = 0;
    long far = 0;
    List<Long> others = new ArrayList<>();
    for (Host.Node node : situation.host.nodes()) {
      long bytes = byNode.getOrDefault(Long.toString(node.node()), 0L);
      all += bytes;
      if (bytes > 0 && !near.contains(node.node())) {
        far += bytes;
        others.add(node.node());
      }
    }
    if (far > all / 4) {
      String cpus = Nodes.text(near);
      found.add(
          new Finding(
              ID,
              Finding.WARNING,
              Area.HEAP,
              new Share((double) far / all, (double) far / all).text()
                  + " of the heap is on node "
                  + Nodes.text(others)
                  + "; the JVM's CPUs are on node "
                  + cpus
                  + (target.memoryPolicy() == null
                      ? ""
                      : "; its memory policy is \"" + target.memoryPolicy() + "\""),
              "The heap lies on other NUMA nodes than the JVM's CPUs, so reaching it is slower.",
              new Fix()
                  .startThrough("numactl --cpunodebind=" + cpus + " --localalloc")
                  .or(
                      "move it now: sudo migratepages "
                          + situation.jvm.pid()
                          + " "
                          + Nodes.text(others)
                          + " "
                          + cpus)
                  .text()));
    }
  }

  private static boolean dryPool(Situation situation, List<Long> near, List<Finding> found) {
    long size = HugetlbNeed.pageSize(situation);
    Hugetlb.Pool pool =
        situation.host.hugetlb() == null ? null : situation.host.hugetlb().pool(size);
    if (pool == null || !situation.wantsHugetlb || situation.fellBack(situation.heap)) {
      return false;
    }
    // A node that holds its share of the JVM is dry only because it is used.
    long share = situation.hugetlbHeld() / size / near.size();
    Fix fix = new Fix();
    StringJoiner seen = new StringJoiner("; ");
    for (Hugetlb.NodePool node : pool.nodes()) {
      if (pool.nodes().size() > 1
          && near.contains(node.node())
          && node.free() == 0
          && node.total() < share * 3 / 4) {
        seen.add(
            "node "
                + node.node()
                + " has "
                + node.total()
                + " pages of "
                + Sizes.text(size)
                + " and none free");
        fix.write(share, Nodes.poolFile(node.node(), size));
      }
    }
    if (seen.length() > 0) {
      found.add(
          new Finding(
              ID,
              Finding.WARNING,
              Area.HEAP,
              seen
                  + "; the JVM runs on node "
                  + Nodes.text(near)
                  + " and maps "
                  + situation.hugetlbHeld() / size,
              "The hugetlb pool of a node that the JVM runs on is dry, so its threads get pages"
                  + " from another node.",
              fix.restart().text()));
    }
    return seen.length() > 0;
  }
}
