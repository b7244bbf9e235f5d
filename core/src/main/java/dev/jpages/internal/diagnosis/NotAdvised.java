package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The flag is on, yet part of the heap lacks the {@code hg} advice. */
final class NotAdvised {
  private NotAdvised() {}

  static void check(Situation situation, List<Finding> found) {
    Area.Advice advice = situation.heap.advice();
    if (advice == null
        || !situation.lacksAllowedThp()
        || !situation.matters(situation.unadvisedBytes())
        || !situation.matters(Situation.smallBytes(situation.heap))) {
      return;
    }
    boolean refused = situation.matters(advice.noHugePageBytes());
    String wholeHeap = situation.shenandoahFlag();
    String cause =
        "The flag is on, yet part of the heap is not advised. This JDK release leaves it out, a"
            + " seccomp filter blocks madvise, or native code mapped over it.";
    Fix fix = new Fix();
    if (refused) {
      cause = "Code in this process told the kernel to give part of the heap no huge pages.";
      // The kernel collapses nothing under this advice.
      fix.say("remove the agent or native library that calls madvise(MADV_NOHUGEPAGE)")
          .restart()
          .or(
              "use hugetlb pages, which need no advice: -XX:-UseTransparentHugePages"
                  + " -XX:+UseLargePages");
    } else if (wholeHeap != null) {
      cause =
          "Shenandoah advises the heap that it commits at the start, and not the regions that it"
              + " adds later.";
      fix.addFlags(wholeHeap)
          .restart()
          .or("for now: " + new Fix().collapse(situation, Area.HEAP).text());
    } else {
      fix.collapse(situation, Area.HEAP)
          .or("for good, update the JDK")
          .or(
              "make the advice needless, then restart: "
                  + Fix.writing(
                      "always", Thp.DIRECTORY + (situation.zgc ? "/shmem_enabled" : "/enabled")));
    }
    found.add(
        new Finding(
            "not-advised",
            situation.severity(),
            Area.HEAP,
            situation.smallHeapText()
                + "; "
                + (refused
                    ? Sizes.text(advice.noHugePageBytes())
                        + " of the committed heap has the nh advice"
                    : Sizes.text(advice.noneBytes()) + " of the committed heap lacks the hg advice")
                + " in smaps",
            cause,
            fix.text()));
  }
}
