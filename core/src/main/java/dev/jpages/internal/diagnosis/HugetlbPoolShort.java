package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code UseLargePages} fell back to small pages, or ZGC has no pool to grow into. */
final class HugetlbPoolShort {
  private static final String ID = "hugetlb-pool-short";

  private HugetlbPoolShort() {}

  static void check(Situation situation, List<Finding> found) {
    if (!situation.mayNeedMoreHugetlb()) {
      return;
    }
    boolean heap = situation.fellBack(situation.heap);
    boolean code = situation.fellBack(situation.report.area(Area.CODE_CACHE));
    String seen =
        "UseLargePages was asked for"
            + (heap
                ? " and the heap is not on hugetlb pages"
                : code ? " and the code cache is not on hugetlb pages" : "");
    Hugetlb hugetlb = situation.host.hugetlb();
    Map<Long, Long> need = HugetlbNeed.of(situation);
    if (hugetlb == null || need.isEmpty()) {
      if (heap) {
        found.add(
            new Finding(
                ID,
                Finding.PROBLEM,
                Area.HEAP,
                seen + "; the pools cannot be read here",
                "Several causes fit: the pool was short, a cgroup limits it, or the kernel has no"
                    + " hugetlb.",
                "run jpages on the host, where it can read "
                    + Hugetlb.DIRECTORY
                    + " and give the count"));
      }
      return;
    }
    Fix fix = new Fix();
    for (Hugetlb.Pool pool : hugetlb.pools()) {
      Long pages = need.get(pool.pageSize());
      if (pages != null) {
        seen +=
            "; heap, code cache and GC tables need "
                + pages
                + " pages of "
                + Sizes.text(pool.pageSize())
                + grow(situation, pool, pages, fix);
      }
    }
    if (!fix.text().isEmpty()) {
      fix = affordable(situation, need, hugetlb).say(fix.text());
      found.add(
          new Finding(
              ID,
              heap ? Finding.PROBLEM : Finding.WARNING,
              heap || !code ? Area.HEAP : Area.CODE_CACHE,
              seen,
              heap || code
                  ? "The hugetlb pool is too small for this JVM, so it fell back to ordinary pages."
                  : "The hugetlb pool is too small for the heap to grow to its maximum.",
              fix.restart().text()));
    } else if (heap && !HugetlbCgroupLimit.refusesMappings(situation)) {
      found.add(
          new Finding(
              ID,
              Finding.PROBLEM,
              Area.HEAP,
              seen,
              "The pool is large enough now. It was short when the JVM started, or the JVM may not"
                  + " use it.",
              fix.restart().text()));
    }
  }

  /** The step that must come first where the new pages would take more memory than the host has. */
  private static Fix affordable(Situation situation, Map<Long, Long> need, Hugetlb hugetlb) {
    long bytes = -situation.hugetlbHeld();
    for (Hugetlb.Pool pool : hugetlb.pools()) {
      bytes += Math.max(0, need.getOrDefault(pool.pageSize(), 0L) - pool.idle()) * pool.pageSize();
    }
    Host.Memory memory = situation.host.memory();
    if (memory == null || bytes <= memory.availableBytes()) {
      return new Fix();
    }
    return new Fix()
        .say(
            (bytes <= memory.availableBytes() + situation.report.total().residentBytes()
                    ? "first stop the JVM"
                    : "first free or add memory, unless you can lower -Xmx")
                + ": the pool must grow by "
                + Sizes.text(bytes)
                + ", and "
                + Sizes.text(memory.availableBytes())
                + " is available");
  }

  /** Adds the steps that make the pool large enough, and says what it has. */
  private static String grow(Situation situation, Hugetlb.Pool pool, long pages, Fix fix) {
    long size = pool.pageSize();
    // What the JVM holds of a smaller size is too little to count as a page of a larger one.
    long held = Math.min(situation.hugetlbHeld() / size, pool.total() - pool.idle());
    long missing = pages - held - pool.idle();
    String has = ", and the pool of " + pool.total() + " can give it " + (pool.available() + held);
    List<Long> allowed = Nodes.allowed(situation.host);
    List<Hugetlb.NodePool> usable = new ArrayList<>();
    long freeThere = 0;
    for (Hugetlb.NodePool node : pool.nodes()) {
      if (allowed == null || allowed.contains(node.node())) {
        usable.add(node);
        freeThere += node.free();
      }
    }
    if (allowed == null || usable.isEmpty() || usable.size() == pool.nodes().size()) {
      if (pages > pool.available() + held) {
        fix.write(
            pool.total() + missing, Hugetlb.DIRECTORY + Sizes.directory(size) + "/nr_hugepages");
        if (usable.size() > 1) {
          has +=
              "; the kernel spreads the new pages, "
                  + HugetlbNeed.divideUp(missing, usable.size())
                  + " to each node";
        }
      }
      return has;
    }
    missing =
        Math.max(missing, pages - Math.min(held, situation.hugetlbTouched() / size) - freeThere);
    if (missing > 0) {
      for (Hugetlb.NodePool node : usable) {
        fix.write(
            node.total() + HugetlbNeed.divideUp(missing, usable.size()),
            Nodes.poolFile(node.node(), size));
      }
    }
    return has
        + "; it is bound to node "
        + Nodes.text(allowed)
        + ", where "
        + freeThere
        + " are free";
  }
}
