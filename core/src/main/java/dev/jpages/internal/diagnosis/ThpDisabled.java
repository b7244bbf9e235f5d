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
    if (thp == null || !situation.needsThp()) {
      return;
    }
    // HotSpot looks at the host's mode alone and drops its flag, whatever holds for the heap's
    // memory.
    boolean dropped =
        situation.wantsThp
            && !situation.jvm.isOn(Situation.THP_FLAG)
            && !situation.declinesLargePages()
            && (situation.heapIsSmall() || !situation.mode().needsNoAdvice());
    if (!dropped && (situation.zgc || !situation.mode().refuses())) {
      return;
    }
    boolean hostNever = thp.mode() == ThpMode.NEVER;
    boolean sizeNever = thp.ownMode(situation.pmdSize) == ThpMode.NEVER;
    String seen = HeapText.of(situation);
    if (hostNever) {
      seen += "; the THP mode is \"never\"";
    }
    if (sizeNever) {
      seen += "; the mode of " + Sizes.text(situation.pmdSize) + " pages is \"never\"";
    }
    if (dropped) {
      seen += "; the JVM turned " + Situation.THP_FLAG + " off at its start";
    }
    found.add(
        ThpSetup.fix(situation, Remedy.THP_MODE)
            .of(
                FindingId.THP_DISABLED,
                situation.severityOfRefusal(),
                Area.HEAP,
                seen,
                hostNever || sizeNever
                    ? "Transparent huge pages are turned off on this host."
                    : "Transparent huge pages are on now. When the JVM started, they were off, or"
                        + " hidden from it."));
  }
}
