package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** The host gives huge pages to those who ask, and the JVM does not ask. */
final class NotRequested {
  private NotRequested() {}

  static void check(Situation situation, List<Finding> found) {
    Thp thp = situation.host.thp();
    if (!situation.lacksThp()
        || situation.wantsThp
        || situation.modeNeedsNoAdvice()
        || (situation.modeRefuses()
            && thp != null
            && thp.modeOf(situation.pmdSize) != ThpMode.MADVISE)) {
      return;
    }
    String seen = situation.smallHeapText() + "; the JVM has no large-page flag";
    found.add(
        new Finding(
            "not-requested",
            Finding.WARNING,
            Area.HEAP,
            thp == null
                ? seen
                : seen
                    + (situation.zgc && !situation.modeRefuses()
                        ? "; shmem_enabled is \"" + situation.mode + "\""
                        : "; the THP mode is \"madvise\""),
            thp == null
                ? "The JVM does not ask for huge pages. The host's THP mode is hidden, so it may"
                    + " refuse them as well."
                : "This host gives huge pages only to memory that asks for them, and the JVM does"
                    + " not ask.",
            new Fix().askForThp(situation).restart().text()));
  }
}
