package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.GROUP;
import static dev.jpages.internal.host.RecordedHost.POOL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
                + "/nr_hugepages\n"
                + "then restart the JVM\n"
                + "or boot with hugepagesz=2048K hugepages=901, if the running kernel finds fewer"
                + " pages");
  }

  @Test
  void pagesThatTheJvmHoldsComeBackWithTheRestart() {
    host.pool(2 * MIB, 100, 100, 100, 100, 120)
        .with("/proc/42/maps", "10000000-1f000000 rwxp 00000000 00:0f 7 /anon_hugepage (deleted)");
    assertThat(jvm.only("hugetlb-pool-short", host).fix()).startsWith("echo 651 ");
  }

  @Test
  void overcommitThatTheKernelDidNotHonourGivesWayToAPersistentPool() {
    Finding finding =
        jvm.only("hugetlb-pool-short", host.with(POOL + "/nr_overcommit_hugepages", 651));
    assertThat(finding.fix()).startsWith("echo 651 | sudo tee " + POOL + "/nr_hugepages\n");
    assertThat(finding.evidence()).contains("overcommit allows 651");
  }

  @Test
  void overcommitCanLetZgcGrow() {
    jvm.gc = "ZGC";
    jvm.hugetlb = 1024 * MIB;
    jvm.reserved = 2048 * MIB;
    host.pool(2 * MIB, 256, 0, 256, 0, 0).with(POOL + "/nr_overcommit_hugepages", 1000);
    assertThat(jvm.findings(host)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8.0_472", "11.0.30"})
  void anOldJdkIgnoresTheSizeThatItIsAskedFor(String version) {
    jvm.version = version;
    jvm.flags.put("LargePageSizeInBytes", 1024 * MIB);
    assertThat(jvm.only("hugetlb-pool-short", host).fix())
        .startsWith("echo 651 | sudo tee " + POOL)
        .doesNotContain("1048576");
  }

  @Test
  void theHeapsGigabytePagesAreNotCountedForTheCodeCache() {
    jvm.flags.put("LargePageSizeInBytes", 1024 * MIB);
    jvm.hugetlb = 1024 * MIB;
    jvm.area(Area.CODE_CACHE, 20 * MIB, 0);
    host.pool(1024 * MIB, 1, 0, 0, 0, 0)
        .pool(2 * MIB, 300, 0, 300, 0, 0)
        .with("/proc/42/maps", "c0000000-100000000 rw-p 00000000 00:0f 7 /anon_hugepage (deleted)");
    Finding finding = jvm.only("hugetlb-pool-short", host);
    assertThat(finding.area()).isEqualTo("code-cache");
    assertThat(finding.fix()).startsWith("echo " + (600 + 139) + " | sudo tee " + POOL);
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
        .isEqualTo("echo " + 2048 * MIB + " | sudo tee '/cg/it'\\''s/hugetlb.2MB.limit_in_bytes'");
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
