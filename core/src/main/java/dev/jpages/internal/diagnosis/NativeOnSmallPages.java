package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JVM's flags reach the heap, but not what {@code malloc} hands out. */
final class NativeOnSmallPages {
  private static final long LARGE_BUFFERS = 64 << 20;
  // More than a JVM of ordinary size takes for itself.
  private static final long LARGE_NATIVE = 256 << 20;

  private NativeOnSmallPages() {}

  private static boolean isMostlySmall(@Nullable Area area, long leastBytes) {
    Share share = area == null ? null : area.hugeShare();
    return area != null
        && share != null
        && share.max() < 0.5
        && Situation.smallBytes(area) >= leastBytes;
  }

  static void check(Situation situation, List<Finding> found) {
    Thp thp = situation.host.thp();
    ThpMode mode = thp == null ? ThpMode.UNKNOWN : thp.modeOf(situation.pmdSize);
    if (mode == ThpMode.NEVER || situation.disabledForProcess()) {
      return;
    }
    Area buffers = situation.report.area(Area.DIRECT_BUFFERS);
    boolean located = isMostlySmall(buffers, LARGE_BUFFERS);
    // Also with the agent: Netty 4.2 takes its pools from FFM arenas on JDK 25, and these are no
    // buffers.
    Area area = located ? buffers : situation.report.area(Area.NATIVE);
    if (area == null
        || situation.heap.residentBytes() == null
        || (!located && !isMostlySmall(area, LARGE_NATIVE))) {
      return;
    }
    Long tunable = situation.host.target() == null ? null : situation.host.target().mallocHugetlb();
    String seen =
        Situation.smallText(
            area, located ? "the direct buffers'" : "the native memory's", "resident");
    String cause =
        located
            ? "Direct buffers come from malloc, which the JVM's large-page flags do not reach."
            : "Native memory, such as that of Unsafe and FFM arenas, mostly comes from malloc,"
                + " which the JVM's large-page flags do not reach.";
    Fix fix = new Fix();
    if (mode == ThpMode.ALWAYS || (tunable != null && tunable > 0)) {
      seen +=
          mode == ThpMode.ALWAYS
              ? "; the THP mode is \"always\""
              : "; glibc.malloc.hugetlb is " + tunable;
      cause +=
          " Several causes fit: the allocations are small, no huge pages were free, or malloc is"
              + " not that of glibc 2.35 or later.";
      fix.collapse(situation, area.name());
    } else {
      fix.say(
              "add GLIBC_TUNABLES=glibc.malloc.hugetlb=1 to the JVM's environment (glibc 2.35 or"
                  + " later)")
          .restart();
    }
    found.add(
        new Finding(
            "native-on-small-pages",
            located && (situation.wantsThp || situation.wantsHugetlb)
                ? Finding.WARNING
                : Finding.INFO,
            area.name(),
            seen,
            cause,
            fix.text()));
  }
}
