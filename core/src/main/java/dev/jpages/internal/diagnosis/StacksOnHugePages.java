package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** A thread that touches a few KiB of its stack has been given a whole huge page. */
final class StacksOnHugePages {
  private static final String MITIGATION = "THPStackMitigation";

  private StacksOnHugePages() {}

  static void check(Situation jvm, List<Finding> found) {
    Area stacks = jvm.report.area(Area.THREAD_STACKS);
    Bounds huge = stacks == null ? null : stacks.huge();
    if (stacks == null || huge == null || huge.min() < 16 * jvm.pmdSize) {
      return;
    }
    Fix fix = new Fix();
    if (jvm.jvm.flags().containsKey(MITIGATION) && !jvm.jvm.isOn(MITIGATION)) {
      fix.addFlags("-XX:+UnlockDiagnosticVMOptions -XX:+" + MITIGATION);
    }
    Thp thp = jvm.host.thp();
    // The mitigation only breaks the alignment; a stack of several huge pages can still get one.
    if (thp == null || thp.modeOf(jvm.pmdSize).equals("always")) {
      Thp.Size size = thp == null ? null : thp.size(jvm.pmdSize);
      boolean own = size != null && "always".equals(size.enabled());
      fix.write("madvise", Thp.DIRECTORY + (own ? Sizes.directory(jvm.pmdSize) : "") + "/enabled");
      if (!jvm.wantsHugetlb) {
        fix.askForThp(jvm);
      }
    }
    found.add(
        new Finding(
            "stacks-on-huge-pages",
            huge.min() >= 1L << 30 ? Finding.PROBLEM : Finding.WARNING,
            Area.THREAD_STACKS,
            "the stacks of "
                + stacks.count()
                + " threads hold "
                + (stacks.hugeBytes() == null ? "at least " : "")
                + Sizes.text(huge.min())
                + " in huge pages"
                + (thp == null ? "" : "; the THP mode is \"" + thp.modeOf(jvm.pmdSize) + "\""),
            "In THP mode \"always\", a thread that touches a few KiB of its stack can make a whole"
                + " huge page resident.",
            fix.restart().text()));
  }
}
