package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The host's mode, or the PMD size's own, is "never". */
final class ThpDisabled {
  private ThpDisabled() {}

  static void check(Situation jvm, List<Finding> found) {
    Thp thp = jvm.host.thp();
    if (thp == null || !jvm.lacksThp()) {
      return;
    }
    long pmd = jvm.pmdSize;
    boolean hostNever = thp.enabled().equals("never");
    Thp.Size size = thp.size(pmd);
    boolean sizeNever = size != null && "never".equals(size.enabled());
    // HotSpot looks at the host's mode alone and drops its flag, whatever holds for the heap's
    // memory.
    boolean dropped = jvm.wantsThp && !jvm.jvm.isOn(Situation.THP_FLAG);
    if (!dropped && (jvm.zgc || !jvm.modeRefuses())) {
      return;
    }
    Fix fix = new Fix();
    String seen = jvm.smallHeapText();
    if (hostNever) {
      fix.write("madvise", Thp.DIRECTORY + "/enabled");
      seen += "; the THP mode is \"never\"";
    }
    if (sizeNever) {
      fix.write(Thp.INHERIT, Thp.DIRECTORY + Sizes.directory(pmd) + "/enabled");
      seen += "; the mode of " + Sizes.text(pmd) + " pages is \"never\"";
    }
    found.add(
        new Finding(
            "thp-disabled",
            jvm.severity(),
            Area.HEAP,
            dropped ? seen + "; the JVM turned " + Situation.THP_FLAG + " off at its start" : seen,
            hostNever || sizeNever
                ? "Transparent huge pages are turned off on this host."
                : "Transparent huge pages are on now. When the JVM started, they were off, or"
                    + " hidden from it.",
            fix.askForThp(jvm).restart().text()));
  }
}
