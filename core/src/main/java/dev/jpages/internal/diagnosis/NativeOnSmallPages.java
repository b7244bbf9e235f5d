package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The JVM's flags reach the heap, but not what {@code malloc} hands out. */
final class NativeOnSmallPages {
  private static final long LARGE_BUFFERS = 64 << 20;
  // The JVM's own native memory alone reaches a few hundred MiB.
  private static final long LARGE_NATIVE = 512 << 20;

  private NativeOnSmallPages() {}

  static void check(Situation jvm, List<Finding> found) {
    Thp thp = jvm.host.thp();
    String mode = thp == null ? null : thp.modeOf(jvm.pmdSize);
    if ("never".equals(mode) || jvm.disabledForProcess()) {
      return;
    }
    Area buffers = jvm.report.area(Area.DIRECT_BUFFERS);
    boolean located = buffers != null && buffers.residentBytes() != null;
    Area area = located ? buffers : jvm.report.area(Area.NATIVE);
    Share share = area == null ? null : area.hugeShare();
    if (area == null
        || share == null
        || share.max() >= 0.5
        || jvm.heap.residentBytes() == null
        || Situation.smallBytes(area) < (located ? LARGE_BUFFERS : LARGE_NATIVE)) {
      return;
    }
    Long tunable = jvm.host.target() == null ? null : jvm.host.target().mallocHugetlb();
    String seen =
        Situation.smallText(
            area, located ? "the direct buffers'" : "the native memory's", "resident");
    String cause =
        located
            ? "Direct buffers come from malloc, which the JVM's large-page flags do not reach."
            : "Native memory, direct buffers among it, mostly comes from malloc, which the JVM's"
                + " large-page flags do not reach.";
    Fix fix = new Fix();
    if ("always".equals(mode) || (tunable != null && tunable > 0)) {
      seen +=
          "always".equals(mode)
              ? "; the THP mode is \"always\""
              : "; glibc.malloc.hugetlb is " + tunable;
      cause +=
          " Several causes fit: the allocations are small, no huge pages were free, or malloc is"
              + " not that of glibc 2.35 or later.";
      fix.collapse(jvm, area.name());
    } else {
      fix.say(
              "add GLIBC_TUNABLES=glibc.malloc.hugetlb=1 to the JVM's environment (glibc 2.35 or"
                  + " later)")
          .restart();
    }
    found.add(
        new Finding(
            "native-on-small-pages",
            located && (jvm.wantsThp || jvm.wantsHugetlb) ? Finding.WARNING : Finding.INFO,
            area.name(),
            seen,
            cause,
            fix.text()));
  }
}
