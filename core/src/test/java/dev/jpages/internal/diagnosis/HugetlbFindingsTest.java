package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.GROUP;
import static dev.jpages.internal.host.RecordedHost.POOL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Finding;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pool's arithmetic. The recorded JVM needs 512 + 120 + 2 * 8 + 3 = 651 pages of 2 MiB. */
class HugetlbFindingsTest {
  private final RecordedJvm jvm = new RecordedJvm().on("UseLargePages.requested");
  private RecordedHost host;

  @BeforeEach
  void record(@TempDir Path directory) {
    host = new RecordedHost(directory);
  }

  @Test
  void pagesThatOthersUseOrHaveReservedComeOnTop() {
    assertThat(jvm.only("hugetlb-pool-short", host.pool(2 * MIB, 200, 100, 200, 100, 50)).fix())
        .isEqualTo(
            "echo "
                + (651 + 200 + 50)
                + " | sudo tee "
                + POOL
                + "/nr_hugepages\nthen restart the JVM");
  }

  @Test
  void pagesThatTheJvmHoldsComeBackWithTheRestart() {
    host.pool(2 * MIB, 100, 100, 100, 100, 120)
        .with("/proc/42/maps", "10000000-1f000000 rwxp 00000000 00:0f 7 /anon_hugepage (deleted)");
    assertThat(jvm.only("hugetlb-pool-short", host).fix()).startsWith("echo 651 ");
  }

  @Test
  void overcommitCanMakeAPoolLargeEnough() {
    assertThat(
            jvm.only("hugetlb-pool-short", host.with(POOL + "/nr_overcommit_hugepages", 651)).fix())
        .isEqualTo("restart the JVM");
  }

  @Test
  void aGigabyteHeapPageLeavesTheSmallerAreasToTheOtherPool() {
    jvm.flags.put("LargePageSizeInBytes", 1024 * MIB);
    jvm.reserved = 8192 * MIB;
    assertThat(jvm.only("hugetlb-pool-short", host).fix())
        .contains(
            "echo " + (120 + 2 * 64 + 3 * 8) + " | sudo tee " + POOL,
            "echo 8 | sudo tee /sys/kernel/mm/hugepages/hugepages-1048576kB/nr_hugepages");
  }

  @Test
  void zgcIsWarnedBeforeItOutgrowsThePool() {
    jvm.gc = "ZGC";
    jvm.hugetlb = 1024 * MIB;
    jvm.reserved = 2048 * MIB;
    Finding finding = jvm.only("hugetlb-pool-short", host.pool(2 * MIB, 300, 44, 300, 44, 0));
    assertThat(finding.severity()).isEqualTo("warning");
    assertThat(finding.fix()).startsWith("echo 1144 ");
  }

  @Test
  void aPoolThatTheHostCannotAffordComesWithAWarning() {
    jvm.reserved = 9000 * MIB;
    assertThat(jvm.only("hugetlb-pool-short", host).fix()).startsWith("first stop the JVM");
    jvm.reserved = 20_000 * MIB;
    assertThat(jvm.only("hugetlb-pool-short", host).fix()).startsWith("first free or add memory");
  }

  @Test
  void aHiddenPoolGivesNoCount() {
    assertThat(jvm.only("hugetlb-pool-short", host.without("/sys")).cause())
        .startsWith("Several causes");
  }

  @Test
  void aLimitOnReservationsExplainsTheFallBackFromALargePool() {
    host.pool(2 * MIB, 330, 330, 330, 330, 0)
        .with(GROUP + "/hugetlb.2MB.rsvd.max", 0)
        .with(GROUP + "/hugetlb.2MB.rsvd.current", 0);
    assertThat(jvm.only("hugetlb-cgroup-limit", host).fix())
        .startsWith(
            "echo "
                + 651 * 2 * MIB
                + " | sudo tee "
                + GROUP
                + "/hugetlb.2MB.rsvd.max\nthen restart");
  }

  @Test
  void anOldKernelsV1LimitIsHeldAgainstTheMappings() {
    jvm.hugetlb = 1024 * MIB;
    host.pool(2 * MIB, 512, 256, 512, 256, 512)
        .with("/proc/42/maps", "c0000000-140000000 rw-p 00000000 00:0f 7 /anon_hugepage (deleted)")
        .with("/proc/42/cgroup", "3:hugetlb:/it's")
        .with("/proc/self/mountinfo", "32 1 0:31 / /cg rw - cgroup cgroup rw,hugetlb")
        .with("/cg/it's/hugetlb.2MB.limit_in_bytes", 1536 * MIB)
        .with("/cg/it's/hugetlb.2MB.usage_in_bytes", 1024 * MIB);
    assertThat(jvm.only("hugetlb-cgroup-limit", host).fix())
        .startsWith(
            "echo " + 2048 * MIB + " | sudo tee '/cg/it'\\''s/hugetlb.2MB.limit_in_bytes'\n");
  }

  @Test
  void onlyWhatTheJvmDoesNotNeedIsCalledIdle() {
    assertThat(jvm.findings(host.pool(2 * MIB, 500, 500, 500, 500, 0)))
        .filteredOn(f -> f.id().equals("hugetlb-pool-idle"))
        .singleElement()
        .extracting(Finding::fix)
        .asString()
        .startsWith("echo 651 ");
  }
}
