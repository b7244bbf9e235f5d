package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Share;
import java.util.List;

/** The heap is not huge, and no other rule says why. */
final class CauseUnknown {
  private CauseUnknown() {}

  static void check(Situation situation, List<Finding> found) {
    Share share = situation.heap.hugeShare();
    long small = Situation.smallBytes(situation.heap);
    boolean much = situation.matters(small);
    // With huge pages of 32 MiB or more, one ragged block can be a large share of a heap.
    boolean slight = small < Situation.RAGGED_BYTES;
    if (share == null || !situation.heapIsSmall() || (slight && share.max() >= 0.5)) {
      return;
    }
    Fix fix = situation.newFix();
    String cause;
    if (much) {
      cause = "The cause is unknown: no setting that jpages can read explains it.";
      fix.otherwise(
          "to learn more, run `jpages probe`, which tries for huge pages on this host, and start"
              + " the JVM with -Xlog:pagesize");
    } else {
      cause =
          "The cause is unknown, as too little of the heap is resident. The ends of a heap and its"
              + " CDS archive often stay small.";
      fix.otherwise("take another report when the JVM has done some work");
    }
    found.add(
        fix.of(
            FindingId.CAUSE_UNKNOWN,
            much ? Finding.WARNING : Finding.INFO,
            Area.HEAP,
            HeapText.of(situation),
            cause));
  }
}
