package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.List;

/** The cgroup's limit is close, or below what the JVM may still touch. */
final class NearMemoryLimit {
  private static final long MIB = 1 << 20;
  private static final double CLOSE = 0.1;
  private static final double VERY_CLOSE = 0.05;

  /** The share of the limit that a smaller heap leaves free once it is full. */
  private static final double SPARE = 0.15;

  private static final long SMALLEST_HEAP = 32 * MIB;

  private NearMemoryLimit() {}

  static void check(Situation situation, List<Finding> found) {
    Placement.Limit limit = situation.limits.tightest();
    if (limit == null) {
      return;
    }
    long heap = heapGrowth(situation);
    long growth = heap + bufferGrowth(situation);
    boolean outgrows = growth > limit.freeBytes();
    if (!outgrows && limit.freeBytes() >= limit.limitBytes() * CLOSE) {
      return;
    }
    boolean imminent = outgrows && limit.freeBytes() < limit.limitBytes() * VERY_CLOSE;
    String cause =
        outgrows
            ? "The JVM may grow past its cgroup's memory limit."
            : "The JVM's cgroup is close to its memory limit.";
    found.add(
        fix(situation, limit, growth)
            .of(
                FindingId.NEAR_MEMORY_LIMIT,
                imminent ? Finding.PROBLEM : Finding.WARNING,
                null,
                MemoryLimits.describe(limit)
                    + "; "
                    + Sizes.text(limit.workingBytes())
                    + " is used, not counting cache that can be dropped; "
                    + mayStillTouch(situation, heap, growth - heap),
                cause
                    + (limit.file().endsWith("/memory.high")
                        ? " There the kernel slows it down."
                        : " There the kernel swaps, or kills it.")));
  }

  private static String mayStillTouch(Situation situation, long heap, long buffers) {
    if (situation.heap.residentBytes() == null) {
      return "what the JVM may still touch is unknown";
    }
    return "the JVM may still touch "
        + Sizes.text(heap)
        + " of heap"
        + (buffers > 0 ? " and " + Sizes.text(buffers) + " of direct buffers" : "")
        + ", besides native memory";
  }

  /** hugetlb pages are not charged to the memory controller. */
  private static long heapGrowth(Situation situation) {
    boolean onHugetlb = requireNonNullElse(situation.heap.hugetlbBytes(), 0L) > 0;
    return onHugetlb ? 0 : situation.untouchedHeapBytes();
  }

  /** Only a limit that was set says what the application means to use. */
  private static long bufferGrowth(Situation situation) {
    Long max = situation.jvm.number("MaxDirectMemorySize");
    Area buffers = situation.report.area(Area.DIRECT_BUFFERS);
    Long resident = buffers == null ? null : buffers.residentBytes();
    return max == null || resident == null ? 0 : Math.max(0, max - resident);
  }

  private static Fix fix(Situation situation, Placement.Limit limit, long growth) {
    MemoryLimits limits = situation.limits;
    Fix fix =
        situation.newFix().otherwise("the JVM needs a host with more memory, or less to hold");
    if (limits.hostHas(growth)) {
      if (limits.areWritable()) {
        fix.offer(Remedy.RAISE_LIMIT, limits.raise(growth));
      }
      if (limits.isContainer() || !limits.areWritable()) {
        fix.offer(Remedy.CONTAINER_LIMIT, limits.raiseInWords(growth).restart());
      }
    }
    offerSmallerHeap(situation, limit, growth, fix);
    return fix;
  }

  private static void offerSmallerHeap(
      Situation situation, Placement.Limit limit, long growth, Fix fix) {
    Long max = situation.maxHeapBytes();
    Long used = situation.heap.usedBytes();
    if (max == null || used == null || requireNonNullElse(situation.heap.hugetlbBytes(), 0L) > 0) {
      return;
    }
    long excess = growth - limit.freeBytes() + (long) (limit.limitBytes() * SPARE);
    long mebibytes = (max - excess) / MIB;
    // The collector needs room beside the objects.
    if (mebibytes * MIB >= Math.max(SMALLEST_HEAP, used * 3 / 2)) {
      long initial = requireNonNullElse(situation.jvm.number("InitialHeapSize"), 0L);
      String start = initial > mebibytes * MIB ? "-Xms" + mebibytes + "m " : "";
      fix.offer(
          Remedy.SMALLER_HEAP, new Steps().addFlags(start + "-Xmx" + mebibytes + "m").restart());
      fix.costs(
          "A smaller heap is collected more often, and must hold the application's peak; "
              + Sizes.text(used)
              + " is in use now.");
    }
  }
}
