package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import java.util.List;

/** The process runs under {@code PR_SET_THP_DISABLE}, which survives fork and exec. */
final class ThpDisabledForProcess {
  // No standard tool clears the setting; 41 is PR_SET_THP_DISABLE on every architecture.
  private static final String CLEAR =
      "python3 -c 'import"
          + " ctypes,os,sys;ctypes.CDLL(None).prctl(41,0,0,0,0);os.execvp(sys.argv[1],sys.argv[1:])'";

  private ThpDisabledForProcess() {}

  static void check(Situation situation, List<Finding> found) {
    if (situation.lacksThp() && situation.disabledForProcess()) {
      found.add(
          new Finding(
              "thp-disabled-for-process",
              situation.severity(),
              Area.HEAP,
              situation.smallHeapText()
                  + "; THP_enabled is 0 in /proc/"
                  + situation.jvm.pid()
                  + "/status",
              "THP is turned off for this process. It, or a process that started it, called"
                  + " prctl(PR_SET_THP_DISABLE)"
                  + (situation.host.thp() == null ? ", or the kernel was built without THP." : "."),
              new Fix()
                  .askForThp(situation)
                  .startThrough(CLEAR)
                  .or("remove that call from the program that starts the JVM")
                  .text()));
    }
  }
}
