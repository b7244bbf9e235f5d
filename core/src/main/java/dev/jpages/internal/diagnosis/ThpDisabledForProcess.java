package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import java.util.List;

/** The process runs under {@code PR_SET_THP_DISABLE}, which survives fork and exec. */
final class ThpDisabledForProcess {
  private ThpDisabledForProcess() {}

  static void check(Situation situation, List<Finding> found) {
    if (!situation.needsThp() || !situation.disabledForProcess()) {
      return;
    }
    Fix fix = ThpCost.ofFlag(situation, situation.newFix());
    if (ThpSetup.hasWrapper(situation)) {
      fix.offer(Remedy.WRAPPER, ThpSetup.throughWrapper(ThpSetup.preparation(situation)));
    }
    fix.offer(Remedy.REMOVE_CALL, ThpSetup.withoutPrctl(ThpSetup.preparation(situation)));
    found.add(
        fix.of(
            FindingId.THP_DISABLED_FOR_PROCESS,
            situation.severity(),
            Area.HEAP,
            HeapText.of(situation)
                + "; THP_enabled is 0 in /proc/"
                + situation.jvm.pid()
                + "/status",
            "THP is turned off for this process. It, or a process that started it, called"
                + " prctl(PR_SET_THP_DISABLE)"
                + (situation.host.thp() == null ? ", or the kernel was built without THP." : ".")));
  }
}
