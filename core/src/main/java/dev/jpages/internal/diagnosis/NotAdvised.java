package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.ThpMode;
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
    Fix fix = situation.newFix();
    String seen = Sizes.text(advice.noneBytes()) + " of the committed heap lacks the hg advice";
    String cause;
    if (situation.matters(advice.noHugePageBytes())) {
      seen = Sizes.text(advice.noHugePageBytes()) + " of the committed heap has the nh advice";
      cause = "Code in this process told the kernel to give part of the heap no huge pages.";
      Steps steps =
          ThpSetup.preparation(situation)
              .say("remove the agent or native library that calls madvise(MADV_NOHUGEPAGE)");
      ThpCost.ofFlag(situation, fix).offer(Remedy.REMOVE_CALL, steps.restart());
    } else if (situation.shenandoahFlag() != null) {
      cause =
          "Shenandoah advises the heap that it commits at the start, and not the regions that it"
              + " adds later.";
      fix.offer(Remedy.WHOLE_HEAP, ThpSetup.steps(situation));
      fix.costs(ThpCost.ofFilling(situation, List.of(Area.HEAP)));
      fix.costs("With -Xms at its maximum, the heap gives no memory back.");
      Collapse.offerIfPossible(situation, Area.HEAP, fix);
    } else {
      cause =
          "The flag is on, yet part of the heap is not advised. This JDK release leaves it out, a"
              + " seccomp filter blocks madvise, or native code mapped over it.";
      Collapse.offerIfPossible(situation, Area.HEAP, fix);
      offerModeAlways(situation, fix);
    }
    found.add(
        fix.of(
            FindingId.NOT_ADVISED,
            situation.severity(),
            Area.HEAP,
            HeapText.of(situation) + "; " + seen + " in smaps",
            cause));
  }

  private static void offerModeAlways(Situation situation, Fix fix) {
    Steps steps = situation.limits.makeRoom(ThpCost.growth(situation, Area.NAMES));
    steps.write(ThpMode.ALWAYS, ThpSetup.decidingFile(situation, situation.zgc));
    fix.offer(Remedy.MODE_ALWAYS, steps.restart());
    fix.costs(ThpCost.ofFilling(situation, List.of(Area.HEAP)));
    fix.costs("Mode \"always\" does that to all memory of every process on the host.");
  }
}
