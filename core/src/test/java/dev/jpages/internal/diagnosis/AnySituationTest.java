package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for every mix of modes, kernels, collectors and flags. */
class AnySituationTest {
  private final Random random = new Random(1);

  @Test
  void aSmallHeapAlwaysHasAKnownCauseAndNoCommandFollowsAnotherUnchained(@TempDir Path directory) {
    for (int i = 0; i < 60; i++) {
      Host host = anyHost(new RecordedHost(directory)).read();
      for (int j = 0; j < 30; j++) {
        RecordedJvm jvm = anyJvm();
        List<Finding> findings = Diagnosis.of(jvm.report(host));

        assertThat(findings)
            .as("%s %s on %s", jvm.gc, jvm.flags, host.thp())
            .anyMatch(finding -> Area.HEAP.equals(finding.area()))
            .noneMatch(finding -> finding.id().equals("cause-unknown"));
        for (Finding finding : findings) {
          assertThat(finding.fix()).doesNotContainPattern("(?m)^(echo|sudo) .*\n(echo|sudo) ");
        }
      }
    }
  }

  private RecordedHost anyHost(RecordedHost host) {
    String[] shmem = {"[always]", "[within_size]", "[advise]", "[never]", "[deny]", "[force]"};
    return host.with("/proc/sys/kernel/osrelease", any("4.18.0", "5.15.0", "6.1.0", "6.18.0"))
        .with(THP + "/enabled", any("[always]", "[madvise]", "[never]"))
        .with(
            THP + "/hugepages-2048kB/enabled", any("[inherit]", "[always]", "[madvise]", "[never]"))
        .with(THP + "/shmem_enabled", any(shmem))
        .with(THP + "/hugepages-2048kB/shmem_enabled", any("[inherit]", "[advise]", "[never]"))
        .with(THP + "/khugepaged/max_ptes_none", any(0, 511))
        .with(THP + "/shrink_underused", any(0, 1))
        .limit(any(1100, 4000) * MIB, 1050 * MIB)
        .status(any(0, 1, 1), "0-7", "0-1");
  }

  private RecordedJvm anyJvm() {
    RecordedJvm jvm = new RecordedJvm();
    jvm.gc = any("G1", "ZGC", "Shenandoah");
    jvm.blockFill = any(null, 0L, 300 * MIB);
    jvm.advice = any(null, new Area.Advice(1024 * MIB, 0, 0), new Area.Advice(0, 0, 1024 * MIB));
    return jvm.on(
        any(
            "AlwaysPreTouch",
            "UseTransparentHugePages",
            "UseTransparentHugePages.requested",
            "UseLargePages",
            "AllocateHeapAt"));
  }

  @SafeVarargs
  private <T> T any(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
