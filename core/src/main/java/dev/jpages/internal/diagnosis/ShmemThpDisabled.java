package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** ZGC's heap is shared memory, which has a THP mode of its own. */
final class ShmemThpDisabled {
  private ShmemThpDisabled() {}

  static void check(Situation jvm, List<Finding> found) {
    Thp thp = jvm.host.thp();
    if (thp == null || !jvm.zgc || !jvm.lacksThp() || !jvm.modeRefuses()) {
      return;
    }
    long pmd = jvm.pmdSize;
    Thp.Size size = thp.size(pmd);
    boolean sizeRefuses = size != null && "never".equals(size.shmemEnabled());
    Fix fix = new Fix();
    String seen = jvm.smallHeapText();
    if ("never".equals(thp.shmemEnabled()) || "deny".equals(thp.shmemEnabled())) {
      fix.write("advise", Thp.DIRECTORY + "/shmem_enabled");
      seen += "; shmem_enabled is \"" + thp.shmemEnabled() + "\"";
    }
    if (sizeRefuses) {
      fix.write(Thp.INHERIT, Thp.DIRECTORY + Sizes.directory(pmd) + "/shmem_enabled");
      seen += "; shmem_enabled of " + Sizes.text(pmd) + " pages is \"never\"";
    }
    found.add(
        new Finding(
            "shmem-thp-disabled",
            jvm.severity(),
            Area.HEAP,
            seen,
            "ZGC keeps its heap in shared memory, and this host gives shared memory no huge pages.",
            fix.askForThp(jvm).restart().text()));
  }
}
