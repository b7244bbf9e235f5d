package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The flag is on, yet part of the heap lacks the {@code hg} advice. */
final class NotAdvised {
  private NotAdvised() {}

  static void check(Situation jvm, List<Finding> found) {
    Area.Advice advice = jvm.heap.advice();
    if (advice == null
        || !jvm.lacksAllowedThp()
        || !jvm.matters(jvm.unadvisedBytes())
        || !jvm.matters(Situation.smallBytes(jvm.heap))) {
      return;
    }
    boolean refused = jvm.matters(advice.noHugePageBytes());
    String wholeHeap = jvm.shenandoahFlag();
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
      fix.addFlags(wholeHeap).restart().or("for now: " + new Fix().collapse(jvm, Area.HEAP).text());
    } else {
      fix.collapse(jvm, Area.HEAP)
          .or("for good, update the JDK")
          .or(
              "make the advice needless, then restart: "
                  + Fix.writing(
                      "always", Thp.DIRECTORY + (jvm.zgc ? "/shmem_enabled" : "/enabled")));
    }
    found.add(
        new Finding(
            "not-advised",
            jvm.severity(),
            Area.HEAP,
            jvm.smallHeapText()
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
