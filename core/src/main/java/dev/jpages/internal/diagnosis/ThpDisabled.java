package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** The host's mode, or the PMD size's own, is "never". */
final class ThpDisabled {
  private ThpDisabled() {}

  static void check(Situation situation, List<Finding> found) {
    Thp thp = situation.host.thp();
    if (thp == null || !situation.lacksThp()) {
      return;
    }
    long pmd = situation.pmdSize;
    boolean hostNever = thp.mode() == ThpMode.NEVER;

    boolean sizeNever = thp.ownMode(pmd) == ThpMode.NEVER;
    // HotSpot looks at the host's mode alone and drops its flag, whatever holds for the heap's
    // memory.
    boolean dropped = situation.wantsThp && !situation.jvm.isOn(Situation.THP_FLAG);
    if (!dropped && (situation.zgc || !situation.modeRefuses())) {
      return;
    }
    Fix fix = new Fix();
    String seen = situation.smallHeapText();
    if (hostNever) {
      fix.write("madvise", Thp.DIRECTORY + "/enabled");
      seen += "; the THP mode is \"never\"";
    }
    if (sizeNever) {
      fix.write(ThpMode.INHERIT, Thp.DIRECTORY + Sizes.directory(pmd) + "/enabled");
      seen += "; the mode of " + Sizes.text(pmd) + " pages is \"never\"";
    }
    found.add(
        new Finding(
            "thp-disabled",
            situation.severity(),
            Area.HEAP,
            dropped ? seen + "; the JVM turned " + Situation.THP_FLAG + " off at its start" : seen,
            hostNever || sizeNever
                ? "Transparent huge pages are turned off on this host."
                : "Transparent huge pages are on now. When the JVM started, they were off, or"
                    + " hidden from it.",
            fix.askForThp(situation).restart().text()));
  }
}
