package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** The host gives huge pages to those who ask, and the JVM does not ask. */
final class NotRequested {
  private NotRequested() {}

  static void check(Situation situation, List<Finding> found) {
    ThpMode mode = situation.mode();
    boolean cancelled =
        situation.wantsThp
            && situation.declinesLargePages()
            && !situation.jvm.isOn(Situation.THP_FLAG);
    if (!situation.thpApplies()
        || (situation.wantsThp && !cancelled)
        || mode.needsNoAdvice()
        || (mode.refuses() && !cancelled)
        // A huge heap under a hidden mode may well have got its pages unasked.
        || (mode == ThpMode.UNKNOWN && !situation.heapIsSmall())) {
      return;
    }
    String seen =
        HeapText.of(situation)
            + (cancelled
                ? "; the JVM has both -XX:+UseTransparentHugePages and -XX:-UseLargePages"
                : "; the JVM has no large-page flag");
    if (mode != ThpMode.UNKNOWN) {
      seen += (situation.zgc ? "; shmem_enabled is \"" : "; the THP mode is \"") + mode + "\"";
    }
    found.add(
        ThpSetup.fix(situation, Remedy.THP_FLAG)
            .of(
                FindingId.NOT_REQUESTED,
                situation.needsThp() ? situation.severity() : Finding.INFO,
                Area.HEAP,
                seen,
                cause(situation, cancelled)));
  }

  private static String cause(Situation situation, boolean cancelled) {
    if (cancelled) {
      return "-XX:-UseLargePages turns the THP flag off too, so the JVM does not ask for huge"
          + " pages.";
    }
    if (situation.mode() == ThpMode.UNKNOWN) {
      return "The JVM does not ask for huge pages. The host's THP mode is hidden, so it may refuse"
          + " them as well.";
    }
    return "This host gives huge pages only to memory that asks for them, and the JVM does not ask."
        + (situation.heapIsSmall()
            ? ""
            : " New heap will be small again, as will all after a restart.");
  }
}
