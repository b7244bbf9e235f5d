package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;

/** ZGC's heap is shared memory, which has a THP mode of its own. */
final class ShmemThpDisabled {
  private ShmemThpDisabled() {}

  static void check(Situation situation, List<Finding> found) {
    Thp thp = situation.host.thp();
    if (thp == null || !situation.zgc || !situation.needsThp() || !situation.mode().refuses()) {
      return;
    }
    String seen = HeapText.of(situation);
    if (thp.shmemMode().refuses()) {
      seen += "; shmem_enabled is \"" + thp.shmemEnabled() + "\"";
    }
    if (thp.ownShmemMode(situation.pmdSize) == ThpMode.NEVER) {
      seen += "; shmem_enabled of " + Sizes.text(situation.pmdSize) + " pages is \"never\"";
    }
    found.add(
        ThpSetup.fix(situation, Remedy.THP_MODE)
            .of(
                FindingId.SHMEM_THP_DISABLED,
                situation.severityOfRefusal(),
                Area.HEAP,
                seen,
                "ZGC keeps its heap in shared memory, and this host gives shared memory no huge"
                    + " pages."));
  }
}
