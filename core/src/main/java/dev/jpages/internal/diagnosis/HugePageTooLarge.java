package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** On arm64 with large base pages, a huge page is of 32 or 512 MiB: too much for a small heap. */
final class HugePageTooLarge {
  private static final long SIZE = Situation.USUAL_HUGE_PAGE;

  private HugePageTooLarge() {}

  static void check(Situation situation, List<Finding> found) {
    if (!situation.hugePageIsTooLarge()
        || !situation.heapIsSmall()
        || situation.wantsHugetlb
        || situation.heapIsInAFile()) {
      return;
    }
    Fix fix = situation.newFix();
    if (!HeapText.isMostlyMidSize(situation.heap)) {
      fix.otherwise("leave it: pages of " + Sizes.text(situation.pageSize) + " suit this heap");
      offerMidSize(situation, fix);
      offerPool(situation, fix);
    }
    found.add(
        fix.of(
            FindingId.HUGE_PAGE_TOO_LARGE,
            situation.wantsThp ? Finding.WARNING : Finding.INFO,
            Area.HEAP,
            HeapText.of(situation)
                + "; the heap's maximum is "
                + Sizes.text(requireNonNull(situation.maxHeapBytes())),
            "A transparent huge page on this host is "
                + Sizes.text(situation.pmdSize)
                + ", too large for this heap. Contiguous pages of 2 MiB save TLB misses too."));
  }

  private static void offerMidSize(Situation situation, Fix fix) {
    Thp thp = situation.host.thp();
    // A kernel without modes for each size has no such file, and the size then seems to inherit.
    if (thp != null
        && thp.ownMode(SIZE) == ThpMode.NEVER
        && !situation.zgc
        && !situation.disabledForProcess()) {
      fix.offer(
          Remedy.MID_SIZE,
          new Steps().write(ThpMode.ALWAYS, ThpSetup.sizeFile(SIZE, "enabled")).restart());
      fix.costs("Every process on the host then takes memory in folios of 2 MiB, and may grow.");
    }
  }

  private static void offerPool(Situation situation, Fix fix) {
    Hugetlb.Pool pool =
        situation.host.hugetlb() == null ? null : situation.host.hugetlb().pool(SIZE);
    Long pages = HugetlbNeed.of(situation, SIZE).get(SIZE);
    if (pool == null
        || pages == null
        || situation.zgc
        || !HugetlbNeed.choosesPageSize(situation.jvm)
        || !situation.limits.hostCanPool((pages - pool.idle()) * SIZE)) {
      return;
    }
    Steps steps = new Steps();
    if (pages > pool.idle()) {
      steps.write(pool.total() + pages - pool.idle(), HugetlbNeed.poolFile(SIZE));
    }
    if (situation.wantsThp) {
      steps.removeFlag("-XX:+" + Situation.THP_FLAG);
    }
    fix.offer(
        Remedy.GROW_POOL,
        steps.addFlags("-XX:+UseLargePages -XX:LargePageSizeInBytes=2m").restart());
    fix.costs("A pool sets " + Sizes.text(pages * SIZE) + " aside for this JVM, used or not.");
  }
}
