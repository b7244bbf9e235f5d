package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** A thread that touches a few KiB of its stack has been given a whole huge page. */
final class StacksOnHugePages {
  private static final String MITIGATION = "THPStackMitigation";
  private static final long UNUSUAL_DEPTH = 512 << 10;

  private StacksOnHugePages() {}

  static void check(Situation situation, List<Finding> found) {
    Area stacks = situation.report.area(Area.THREAD_STACKS);
    Bounds huge = stacks == null ? null : stacks.huge();
    Long resident = stacks == null ? null : stacks.residentBytes();
    Long threads = stacks == null ? null : stacks.count();
    if (huge == null || resident == null || threads == null || resident < 16 * situation.pmdSize) {
      return;
    }
    Thp thp = situation.host.thp();
    boolean always = thp != null && thp.modeOf(situation.pmdSize) == ThpMode.ALWAYS;
    boolean stillHuge = huge.min() >= 16 * situation.pmdSize;
    // Two new stacks share a mapping until the guard pages are set. That splits the huge page, and
    // leaves all of it resident as small pages.
    if (!stillHuge && !(always && resident > threads * UNUSUAL_DEPTH)) {
      return;
    }
    found.add(
        fix(situation, thp == null || always)
            .of(
                FindingId.STACKS_ON_HUGE_PAGES,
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
                    + (thp == null
                        ? ""
                        : "; the THP mode is \"" + thp.modeOf(situation.pmdSize) + "\""),
                "In THP mode \"always\", a thread that touches a few KiB of its stack can make a"
                    + " whole huge page resident."
                    + (stillHuge
                        ? ""
                        : " Such a page is split at once, so very deep calls would look the"
                            + " same.")));
  }

  private static Fix fix(Situation situation, boolean mayBeAlways) {
    Fix fix = situation.newFix();
    Steps steps = new Steps();
    // The mitigation only breaks the alignment; a stack of several huge pages can still get one.
    if (mayBeAlways) {
      steps.write(ThpMode.MADVISE, ThpSetup.decidingFile(situation, false));
      fix.costs("Other programs on the host then get huge pages only if they ask.");
      if (!situation.wantsHugetlb && !situation.hugePageIsTooLarge()) {
        steps.then(ThpSetup.flag(situation));
      }
    }
    if (situation.jvm.flags().containsKey(MITIGATION) && !situation.jvm.isOn(MITIGATION)) {
      steps.addFlags("-XX:+UnlockDiagnosticVMOptions -XX:+" + MITIGATION);
    }
    return fix.offer(Remedy.THP_MODE, steps.restart());
  }
}
