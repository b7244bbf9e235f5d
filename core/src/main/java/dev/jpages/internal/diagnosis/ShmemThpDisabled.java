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
    if (thp == null || !situation.zgc || !situation.lacksThp() || !situation.modeRefuses()) {
      return;
    }
    long pmd = situation.pmdSize;

    boolean sizeRefuses = thp.ownShmemMode(pmd) == ThpMode.NEVER;
    Fix fix = new Fix();
    String seen = situation.smallHeapText();
    if (thp.shmemMode().refuses()) {
      fix.write("advise", Thp.DIRECTORY + "/shmem_enabled");
      seen += "; shmem_enabled is \"" + thp.shmemEnabled() + "\"";
    }
    if (sizeRefuses) {
      fix.write(ThpMode.INHERIT, Thp.DIRECTORY + Sizes.directory(pmd) + "/shmem_enabled");
      seen += "; shmem_enabled of " + Sizes.text(pmd) + " pages is \"never\"";
    }
    found.add(
        new Finding(
            "shmem-thp-disabled",
            situation.severity(),
            Area.HEAP,
            seen,
            "ZGC keeps its heap in shared memory, and this host gives shared memory no huge pages.",
            fix.askForThp(situation).restart().text()));
  }
}
