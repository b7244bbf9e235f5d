package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** {@code UseLargePages} fell back to small pages, or ZGC has no pool to grow into. */
final class HugetlbPoolShort {
  private final Situation situation;
  private final boolean heapFellBack;
  private final boolean codeFellBack;

  private HugetlbPoolShort(Situation situation) {
    this.situation = situation;
    heapFellBack = situation.fellBack(situation.heap);
    codeFellBack =
        situation.fellBack(situation.report.area(Area.CODE_CACHE))
            && situation.host.hugetlb() != null
            && HugetlbNeed.includesCodeCache(situation);
  }

  static void check(Situation situation, List<Finding> found) {
    Finding finding =
        situation.mayNeedMoreHugetlb() ? new HugetlbPoolShort(situation).find() : null;
    if (finding != null) {
      found.add(finding);
    }
  }

  private @Nullable Finding find() {
    List<PoolShortage> pools = pools();
    if (pools.isEmpty()) {
      return heapFellBack ? hidden() : null;
    }
    StringJoiner seen = new StringJoiner("; ");
    long missingBytes = 0;
    for (PoolShortage pool : pools) {
      seen.add(pool.describe());
      missingBytes += pool.missing() * pool.pool().pageSize();
    }
    if (missingBytes > 0) {
      return finding(
          grow(pools, missingBytes),
          seen.toString(),
          heapFellBack || codeFellBack
              ? "The hugetlb pool is too small for this JVM, so it fell back to ordinary pages."
              : "The hugetlb pool is too small for the heap to grow to its maximum.");
    }
    if (!(heapFellBack || codeFellBack) || HugetlbCgroupLimit.refusesMappings(situation)) {
      return null;
    }
    return finding(
        situation.newFix().offer(Remedy.RESTART, restart()),
        seen.toString(),
        isBlockedByAFlag()
            ? "The pool is large enough. Up to JDK 21, -XX:-UseTransparentHugePages keeps the JVM"
                + " from using it."
            : "The pool is large enough now. It was short when the JVM started, or the JVM may not"
                + " use it.");
  }

  /** Up to JDK 21, HotSpot tries hugetlb by itself only if no option names a kind of large page. */
  private boolean isBlockedByAFlag() {
    Jvm jvm = situation.jvm;
    List<String> given = jvm.givenFlags();
    return jvm.feature() <= 21
        && given != null
        && given.contains(Situation.THP_FLAG)
        && !jvm.asksFor("UseHugeTLBFS")
        && !jvm.asksFor("UseSHM");
  }

  private Steps restart() {
    Steps steps = new Steps();
    if (isBlockedByAFlag()) {
      steps.removeFlag("-XX:-" + Situation.THP_FLAG);
    }
    return steps.restart();
  }

  private List<PoolShortage> pools() {
    List<PoolShortage> pools = new ArrayList<>();
    Hugetlb hugetlb = situation.host.hugetlb();
    if (hugetlb != null) {
      Map<Long, Long> need = HugetlbNeed.of(situation);
      Map<Long, Long> held = HugetlbNeed.held(situation, hugetlb);
      for (Hugetlb.Pool pool : hugetlb.pools()) {
        Long pages = need.get(pool.pageSize());
        if (pages != null) {
          pools.add(
              new PoolShortage(situation, pool, pages, held.getOrDefault(pool.pageSize(), 0L)));
        }
      }
    }
    return pools;
  }

  private Fix grow(List<PoolShortage> pools, long bytes) {
    Fix fix = situation.newFix();
    fix.costs("The pool takes " + Sizes.text(bytes) + " more from all other uses, touched or not.");
    long ownBytes = situation.report.total().residentBytes() - situation.hugetlbTouched();
    boolean affordable = situation.limits.hostCanPool(bytes - ownBytes);
    Steps steps = new Steps();
    if (!situation.limits.hostCanPool(bytes)) {
      steps.say(
          (affordable ? "first stop the JVM" : "first free or add memory")
              + ": the pool must grow by "
              + Sizes.text(bytes)
              + ", and "
              + Sizes.text(requireNonNull(situation.host.memory()).availableBytes())
              + " is available");
    }
    StringJoiner arguments = new StringJoiner(" ");
    for (PoolShortage pool : pools) {
      steps.then(pool.grow());
      arguments.add(pool.bootArguments());
    }
    fix.offer(affordable ? Remedy.GROW_POOL : Remedy.ADD_MEMORY, steps.then(restart()));
    if (affordable && !pools.get(0).isBound() && !isBlockedByAFlag()) {
      fix.offer(
          Remedy.BOOT,
          new Steps().say("boot with " + arguments + ", if the running kernel finds fewer pages"));
    }
    return fix;
  }

  private Finding hidden() {
    return finding(
        situation
            .newFix()
            .otherwise(
                "run jpages on the host, where it can read "
                    + Hugetlb.DIRECTORY
                    + " and give the count"),
        "the pools cannot be read here",
        "Several causes fit: the pool was short, a cgroup limits it, or the kernel has no"
            + " hugetlb.");
  }

  private Finding finding(Fix fix, String pools, String cause) {
    String seen = "UseLargePages was asked for";
    if (heapFellBack || codeFellBack) {
      seen += " and the " + (heapFellBack ? "heap" : "code cache") + " is not on hugetlb pages";
    }
    return fix.of(
        FindingId.HUGETLB_POOL_SHORT,
        heapFellBack ? Finding.PROBLEM : Finding.WARNING,
        heapFellBack || !codeFellBack ? Area.HEAP : Area.CODE_CACHE,
        seen + "; " + pools,
        cause);
  }
}
