package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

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
          moveHeap(situation, others, near)
              .of(
                  FindingId.NUMA_SKEW,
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
                  "The heap lies on other NUMA nodes than the JVM's CPUs, so reaching it is"
                      + " slower."));
    }
  }

  private static Fix moveHeap(Situation situation, List<Long> from, List<Long> to) {
    Fix fix = situation.newFix();
    List<Long> cpuset = requireNonNull(situation.host.target()).memoryNodes();
    String nodes = Nodes.text(to);
    if (cpuset != null && !cpuset.containsAll(to)) {
      return fix.otherwise(
          "its cpuset forbids memory on node " + nodes + "; see cpuset.mems of its cgroup");
    }
    if (Surroundings.hasProgram(situation.host, "numactl")) {
      fix.offer(
          Remedy.NUMACTL,
          new Steps().restartThrough("numactl --cpunodebind=" + nodes + " --localalloc"));
    }
    if (Surroundings.hasProgram(situation.host, "migratepages")
        && Surroundings.hasCapability(situation.host, "CAP_SYS_NICE")) {
      fix.offer(
          Remedy.MIGRATE,
          new Steps()
              .run(
                  "sudo migratepages "
                      + situation.jvm.pid()
                      + " "
                      + Nodes.text(from)
                      + " "
                      + nodes));
      fix.costs("A migration holds up a thread that touches a page being moved.");
    }
    return fix.otherwise("install numactl, and take another report for the command");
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
    Steps steps = new Steps();
    long bytes = 0;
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
        steps.write(share, Nodes.poolFile(node.node(), size));
        bytes += (share - node.total()) * size;
      }
    }
    if (seen.length() > 0) {
      Fix fix = situation.newFix().otherwise("the host has no memory left for that node's pool");
      if (situation.limits.hostCanPool(bytes)) {
        fix.offer(Remedy.GROW_POOL, steps.restart());
        fix.costs("The pool takes " + Sizes.text(bytes) + " more from all other uses.");
      }
      found.add(
          fix.of(
              FindingId.NUMA_SKEW,
              Finding.WARNING,
              Area.HEAP,
              seen
                  + "; the JVM runs on node "
                  + Nodes.text(near)
                  + " and maps "
                  + situation.hugetlbHeld() / size,
              "The hugetlb pool of a node that the JVM runs on is dry, so its threads get pages"
                  + " from another node."));
    }
    return seen.length() > 0;
  }
}
