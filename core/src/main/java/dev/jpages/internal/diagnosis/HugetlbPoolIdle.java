package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Pool memory that nobody uses or has reserved, and that nothing else can have. */
final class HugetlbPoolIdle {
  private static final long WORTH_TELLING = 64 << 20;

  private HugetlbPoolIdle() {}

  /** Leaves out what a JVM may yet take: {@code wanted} is in pages by page size. */
  static void check(Host host, Map<Long, Long> wanted, List<Finding> found) {
    if (host.hugetlb() == null) {
      return;
    }
    Steps steps = new Steps();
    StringJoiner seen = new StringJoiner("; ");
    long bytes = 0;
    for (Hugetlb.Pool pool : host.hugetlb().pools()) {
      long idle = pool.idle() - wanted.getOrDefault(pool.pageSize(), 0L);
      if (idle * pool.pageSize() >= WORTH_TELLING) {
        bytes += idle * pool.pageSize();
        seen.add(
            pool.idle()
                + " of "
                + pool.total()
                + " pages of "
                + Sizes.text(pool.pageSize())
                + " are free and not reserved");
        steps.write(pool.total() - idle, HugetlbNeed.poolFile(pool.pageSize()));
      }
    }
    if (bytes > 0) {
      boolean much = host.memory() != null && bytes > host.memory().totalBytes() / 10;
      found.add(
          new Fix(host)
              .offer(Remedy.SHRINK_POOL, steps)
              .costs(
                  "A program that counts on these pages later will not get them, and may fail:"
                      + " another JVM with -XX:+UseLargePages, or a ZGC heap that grows.")
              .of(
                  FindingId.HUGETLB_POOL_IDLE,
                  much ? Finding.WARNING : Finding.INFO,
                  null,
                  seen.toString(),
                  Sizes.text(bytes)
                      + " lies idle in the hugetlb pool, where ordinary memory and THP cannot use"
                      + " it."));
    }
  }
}
