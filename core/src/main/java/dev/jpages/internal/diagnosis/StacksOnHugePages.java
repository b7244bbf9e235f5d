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
  private static final long UNUSUAL_DEPTH = 512 << 10;

  private StacksOnHugePages() {}

  static void check(Situation jvm, List<Finding> found) {
    Area stacks = jvm.report.area(Area.THREAD_STACKS);
    Bounds huge = stacks == null ? null : stacks.huge();
    Long resident = stacks == null ? null : stacks.residentBytes();
    Long threads = stacks == null ? null : stacks.count();
    if (huge == null || resident == null || threads == null || resident < 16 * jvm.pmdSize) {
      return;
    }
    Thp thp = jvm.host.thp();
    boolean always = thp != null && thp.modeOf(jvm.pmdSize).equals("always");
    boolean stillHuge = huge.min() >= 16 * jvm.pmdSize;
    // Two new stacks share a mapping until the guard pages are set. That splits the huge page, and
    // leaves all of it resident as small pages.
    if (!stillHuge && !(always && resident > threads * UNUSUAL_DEPTH)) {
      return;
    }
    Fix fix = new Fix();
    if (jvm.jvm.flags().containsKey(MITIGATION) && !jvm.jvm.isOn(MITIGATION)) {
      fix.addFlags("-XX:+UnlockDiagnosticVMOptions -XX:+" + MITIGATION);
    }
    // The mitigation only breaks the alignment; a stack of several huge pages can still get one.
    if (thp == null || always) {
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
            resident >= 1L << 30 ? Finding.PROBLEM : Finding.WARNING,
            Area.THREAD_STACKS,
            "the stacks of "
                + threads
                + " threads hold "
                + Sizes.text(resident)
                + ", "
                + Sizes.text(resident / Math.max(1, threads))
                + " each"
                + (stillHuge ? ", " + Sizes.text(huge.min()) + " of it in huge pages" : "")
                + (thp == null ? "" : "; the THP mode is \"" + thp.modeOf(jvm.pmdSize) + "\""),
            "In THP mode \"always\", a thread that touches a few KiB of its stack can make a whole"
                + " huge page resident."
                + (stillHuge
                    ? ""
                    : " Such a page is split at once, so very deep calls would look the same."),
            fix.restart().text()));
  }
}
