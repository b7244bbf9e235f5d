package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import java.util.List;

/** The vmemmap optimisation would free most of the pool's page metadata. */
final class HvoOff {
  private HvoOff() {}

  static void check(Host host, List<Finding> found) {
    Hugetlb hugetlb = host.hugetlb();
    if (hugetlb == null
        || hugetlb.hvoEnabled() == null
        || hugetlb.hvoEnabled()
        || hugetlb.hvoBytes() == 0) {
      return;
    }
    long pooled = 0;
    for (Hugetlb.Pool pool : hugetlb.pools()) {
      pooled += pool.total() * pool.pageSize();
    }
    found.add(
        new Fix(host)
            .offer(Remedy.SYSCTL, new Steps().write(1, "/proc/sys/vm/hugetlb_optimize_vmemmap"))
            .offer(
                Remedy.BOOT,
                new Steps().say("boot with hugetlb_free_vmemmap=on, which covers the whole pool"))
            .costs("Resizing a pool becomes slower.")
            .of(
                FindingId.HVO_OFF,
                Finding.INFO,
                null,
                "hugetlb_optimize_vmemmap is 0; the pools hold " + Sizes.text(pooled),
                "The vmemmap optimisation would free "
                    + Sizes.text(hugetlb.hvoBytes())
                    + " of page metadata. It acts on pages as they join a pool."));
  }
}
