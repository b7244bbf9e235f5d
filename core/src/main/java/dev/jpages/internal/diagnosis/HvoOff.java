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
        new Finding(
            "hvo-off",
            Finding.INFO,
            null,
            "hugetlb_optimize_vmemmap is 0; the pools hold " + Sizes.text(pooled),
            "The vmemmap optimisation would free "
                + Sizes.text(hugetlb.hvoBytes())
                + " of page metadata. It acts on pages as they join a pool, and makes resizing the"
                + " pool slower.",
            new Fix()
                .write(1, "/proc/sys/vm/hugetlb_optimize_vmemmap")
                .or("boot with hugetlb_free_vmemmap=on, which covers the whole pool")
                .text()));
  }
}
