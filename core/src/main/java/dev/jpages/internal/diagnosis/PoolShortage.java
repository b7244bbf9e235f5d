package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;

/**
 * What one hugetlb pool lacks for a JVM.
 *
 * @param needed the pages that the JVM takes
 * @param held those of them that it has now, and gives back when it ends
 */
record PoolShortage(Situation situation, Hugetlb.Pool pool, long needed, long held) {
  /** The pages to add to the pool; none if it is large enough. */
  long missing() {
    long missing = needed - held - pool.idle();
    if (isBound()) {
      long touched = Math.min(held, situation.hugetlbTouched() / pool.pageSize());
      return Math.max(0, Math.max(missing, needed - touched - freeOnItsNodes()));
    }
    // Overcommit is only a leave to try. A JVM that fell back shows that the kernel found no pages.
    boolean mayOvercommit =
        !situation.fellBack(situation.heap)
            && !situation.fellBack(situation.report.area(Area.CODE_CACHE));
    return mayOvercommit && needed <= pool.available() + held ? 0 : Math.max(0, missing);
  }

  /** The commands that make the pool large enough. */
  Steps grow() {
    Steps steps = new Steps();
    if (missing() == 0) {
      return steps;
    }
    if (!isBound()) {
      return steps.write(pool.total() + missing(), HugetlbNeed.poolFile(pool.pageSize()));
    }
    for (Hugetlb.NodePool node : itsNodes()) {
      steps.write(
          node.total() + HugetlbNeed.divideUp(missing(), itsNodes().size()),
          Nodes.poolFile(node.node(), pool.pageSize()));
    }
    return steps;
  }

  /** The kernel's arguments for the same pool. */
  String bootArguments() {
    return "hugepagesz=" + pool.pageSize() / 1024 + "K hugepages=" + (pool.total() + missing());
  }

  String describe() {
    String text =
        "heap, code cache and GC tables need "
            + needed
            + " pages of "
            + Sizes.text(pool.pageSize())
            + ", and the pool of "
            + pool.total()
            + " can give it "
            + (pool.idle() + held);
    if (pool.overcommit() > 0) {
      text += "; overcommit allows " + pool.overcommit() + ", if the kernel finds them";
    }
    if (isBound()) {
      String nodes = Nodes.text(requireNonNull(Nodes.allowed(situation.host)));
      return text + "; it is bound to node " + nodes + ", where " + freeOnItsNodes() + " are free";
    }
    if (missing() > 0 && pool.nodes().size() > 1) {
      long each = HugetlbNeed.divideUp(missing(), pool.nodes().size());
      return text + "; the kernel spreads the new pages, " + each + " to each node";
    }
    return text;
  }

  /** Whether the JVM may use only some of the nodes. */
  boolean isBound() {
    return !itsNodes().isEmpty() && itsNodes().size() < pool.nodes().size();
  }

  private List<Hugetlb.NodePool> itsNodes() {
    List<Long> allowed = Nodes.allowed(situation.host);
    List<Hugetlb.NodePool> usable = new ArrayList<>();
    for (Hugetlb.NodePool node : pool.nodes()) {
      if (allowed == null || allowed.contains(node.node())) {
        usable.add(node);
      }
    }
    return usable;
  }

  private long freeOnItsNodes() {
    long free = 0;
    for (Hugetlb.NodePool node : itsNodes()) {
      free += node.free();
    }
    return free;
  }
}
