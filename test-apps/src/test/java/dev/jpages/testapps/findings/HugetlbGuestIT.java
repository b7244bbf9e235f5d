package dev.jpages.testapps.findings;

import static dev.jpages.testapps.findings.GuestMachine.THP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The findings on hugetlb pools and on the modes of each folio size, on Linux 6.12. */
@Tag("guest")
class HugetlbGuestIT {
  private static final String POOL = "/sys/kernel/mm/hugepages/hugepages-2048kB";
  private static final String NODE_POOL =
      "/sys/devices/system/node/node%d/hugepages/hugepages-2048kB/nr_hugepages";
  private static final String LARGE = "-XX:+UseLargePages -Xms64m -Xmx256m -Dlive=16 ";

  @AutoClose private static Guest guest;
  private static GuestMachine machine;

  @BeforeAll
  static void boot() {
    guest = Guest.boot(Kernel.V6_12, "transparent_hugepage=madvise");
    machine = new GuestMachine(guest);
  }

  @BeforeEach
  void reset() {
    guest.root(
        "sysctl -w vm.nr_hugepages=0 vm.nr_overcommit_hugepages=0 vm.hugetlb_optimize_vmemmap=0");
  }

  @ParameterizedTest
  @CsvSource({"G1, 0", "Parallel, 100", "Shenandoah, 100"})
  void thePrintedPoolHoldsTheWholeJvmWithLittleToSpare(String gc, int pool) {
    guest.root("sysctl -w vm.nr_hugepages=" + pool);
    try (Patient jvm = machine.patient(LARGE + "-Xmx2g -XX:-UseG1GC -XX:+Use" + gc + "GC")) {
      jvm.cureHeap("hugetlb-pool-short");

      assertThat(jvm.area("code-cache").get("hugetlbBytes").asLong()).isPositive();
      // Were a GC table left out of the count, its pages or the heap's would be missing here.
      assertThat(number(POOL + "/free_hugepages") - number(POOL + "/resv_hugepages"))
          .isBetween(0L, 6L);
    }
  }

  @FixTest(finding = "hugetlb-pool-short", alternatives = "grow-pool")
  void zgcFallsBackFromAnEmptyPool(Cure cure) {
    try (Patient jvm = machine.patient(LARGE + "-XX:-UseG1GC -XX:+UseZGC")) {
      jvm.cureHeap(cure);
      assertThat(jvm.ids()).doesNotContain("hugetlb-pool-idle");
    }
  }

  @Test
  void aJvmThatIsBoundToANodeNeedsThePagesThere() {
    guest.root("echo 300 >" + NODE_POOL.formatted(0));
    try (Patient jvm = new Patient(machine, "numactl --cpunodebind=1 --membind=1", LARGE)) {
      assertThat(jvm.finding("hugetlb-pool-short").get("fix").asText())
          .contains(NODE_POOL.formatted(1));
      jvm.cureHeap("hugetlb-pool-short");
    }
  }

  @FixTest(finding = "numa-skew", alternatives = "grow-pool")
  void thePoolOfTheJvmsNodeIsDry(Cure cure) {
    guest.root("echo 200 >" + NODE_POOL.formatted(1));
    try (Patient jvm = new Patient(machine, "numactl --cpunodebind=0", LARGE)) {
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "hugetlb-cgroup-limit", alternatives = "raise-limit")
  void thePoolIsLargeEnoughAndTheCgroupsLimitIsNot(Cure cure) {
    guest.root("sysctl -w vm.nr_hugepages=170");
    String wrapper = machine.inCgroup("my pod");
    guest.root("echo 128M >'/sys/fs/cgroup/my pod/hugetlb.2MB.max'");
    try (Patient jvm = new Patient(machine, wrapper, LARGE)) {
      JsonNode fromAPod = reportFromItsOwnCgroupNamespace(jvm.pid());
      assertThat(fromAPod.at("/host/target/memoryCgroup/path").asText()).isEqualTo("/my pod");
      assertThat(fromAPod.get("findings")).contains(jvm.finding(cure.finding));
      jvm.cureHeap(cure);
    }
    // The new limit lets the JVM touch its whole heap and live.
    new Patient(machine, wrapper, LARGE + "-Xms256m -XX:+AlwaysPreTouch").close();
  }

  @FixTest(finding = "hugetlb-pool-idle", alternatives = "shrink-pool")
  void aPoolThatIsIdle(Cure cure) {
    guest.root("sysctl -w vm.nr_hugepages=400");
    try (Patient jvm = machine.patient(LARGE)) {
      jvm.cureHeap(cure);
      assertThat(number(POOL + "/free_hugepages")).isEqualTo(number(POOL + "/resv_hugepages"));
    }
  }

  @FixTest(finding = "hvo-off", alternatives = "sysctl")
  void aPoolThatIsNotOptimised(Cure cure) {
    guest.root("sysctl -w vm.nr_hugepages=10");
    try (Patient jvm = machine.patient("-Xmx32m")) {
      jvm.cure(cure);
    }
  }

  @Test
  void thePmdSizesOwnModeIsNever() {
    guest.root(
        "echo never >" + THP + "/hugepages-2048kB/enabled; echo y >/sys/kernel/mm/lru_gen/enabled");
    try (Patient jvm =
        new Patient(
            machine, machine.inCgroup("aging"), "-Xms128m -Xmx128m -Dlive=64 " + Patient.THP)) {
      jvm.cureHeap("thp-disabled");
      assertThat(
              jvm.report()
                  .at("/host/target/generations")
                  .valueStream()
                  .mapToLong(generation -> generation.get("anonBytes").asLong())
                  .sum())
          .isCloseTo(
              Long.parseLong(
                  guest.root("awk '$1 == \"anon\" { print $2 }' /sys/fs/cgroup/aging/memory.stat")),
              withinPercentage(10));
    }
  }

  @Test
  void hostShowsAnOrdinaryUserThePoolsAsTheyWereSet() {
    guest.root(
        "sysctl -w vm.hugetlb_optimize_vmemmap=1 vm.nr_overcommit_hugepages=7; echo 30 >%s; echo 20 >%s"
            .formatted(NODE_POOL.formatted(0), NODE_POOL.formatted(1)));

    JsonNode host = guest.run(User.USER, "jpages host --format json").json();

    assertThat(host.at("/hugetlb/pools/0/nodes").findValuesAsText("total"))
        .containsExactly("30", "20");
    assertThat(host.at("/hugetlb/pools/0/overcommit").asLong()).isEqualTo(7);
    assertThat(host.at("/hugetlb/pools/1/demoteSize").asLong()).isEqualTo(2 << 20);
    assertThat(host.at("/hugetlb/mounts/0/path").asText()).isEqualTo("/dev/hugepages");
    assertThat(host.get("findings").findValuesAsText("id")).containsExactly("hugetlb-pool-idle");
    assertThat(guest.run(User.USER, "jpages host").text())
        .contains("node 1", "echo 0 | sudo tee " + POOL + "/nr_hugepages");
  }

  /** As a DaemonSet sees it: its own mount shows only its own group. */
  private static JsonNode reportFromItsOwnCgroupNamespace(long pid) {
    String script =
        "umount /sys/fs/cgroup; mount -t cgroup2 none /sys/fs/cgroup; grep -q /../"
            + " /proc/%1$d/cgroup; jpages report --no-agent --timeout 4m --format json %1$d";
    String wrappers = machine.inCgroup("daemon") + " " + machine.hindered("own-cgroups");
    return guest
        .run(User.ROOT, wrappers + " unshare -m sh -ec '" + script.formatted(pid) + "'")
        .json();
  }

  private static long number(String file) {
    return Long.parseLong(guest.root("cat " + file));
  }
}
