package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The host gives huge pages to those who ask, and the JVM does not ask. */
final class NotRequested {
  private NotRequested() {}

  static void check(Situation jvm, List<Finding> found) {
    Thp thp = jvm.host.thp();
    if (!jvm.lacksThp()
        || jvm.wantsThp
        || jvm.modeNeedsNoAdvice()
        || (jvm.modeRefuses() && thp != null && !thp.modeOf(jvm.pmdSize).equals("madvise"))) {
      return;
    }
    String seen = jvm.smallHeapText() + "; the JVM has no large-page flag";
    found.add(
        new Finding(
            "not-requested",
            Finding.WARNING,
            Area.HEAP,
            thp == null
                ? seen
                : seen
                    + (jvm.zgc && !jvm.modeRefuses()
                        ? "; shmem_enabled is \"" + jvm.mode + "\""
                        : "; the THP mode is \"madvise\""),
            thp == null
                ? "The JVM does not ask for huge pages. The host's THP mode is hidden, so it may"
                    + " refuse them as well."
                : "This host gives huge pages only to memory that asks for them, and the JVM does"
                    + " not ask.",
            new Fix().askForThp(jvm).restart().text()));
  }
}
