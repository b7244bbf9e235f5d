package dev.jpages.testapps.findings;

import static dev.jpages.testapps.findings.GuestMachine.THP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.Output;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.Child;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The alternatives and rare mixes of settings for which the ordinary run has no time. */
@Tag("guest")
@Tag("slow")
class RareFixesGuestIT {
  private static final String HEAP = "-Xms128m -Xmx128m -Dlive=64 ";
  private static final String HALVES = "-XX:G1HeapRegionSize=2m -Xms128m -Xmx128m -Dhalves=48 ";
  private static final String ZGC = "-XX:-UseG1GC -XX:+UseZGC ";
  private static final String LARGE = "-XX:+UseLargePages -Xms64m -Xmx256m -Dlive=16 ";
  private static final String OWN = "hugepages-2048kB/";

  @AutoClose private final Guest guest = Guest.shared(Kernel.V6_12);
  private final GuestMachine machine = new GuestMachine(guest);

  @BeforeEach
  void waitToBeAsked() {
    set("enabled", "madvise");
  }

  @FixTest(finding = "not-advised", alternatives = "mode-always")
  void theJdkForgetsToAdviseTheHeap(Cure cure) {
    try (Patient jvm = new Patient(machine, machine.hindered("no-advice"), HEAP + Patient.THP)) {
      jvm.cureHeap(cure);
    }
  }

  @FixTest(
      finding = "not-yet-collapsed",
      alternatives = {"collapse", "restart"})
  void theModeBecameAlwaysUnderAnIdleJvm(Cure cure) {
    try (Patient jvm = machine.patient(HEAP)) {
      set("enabled", "always");
      set("khugepaged/scan_sleep_millisecs", 10);
      guest.root("sleep 3");
      assertThat(jvm.hugeShare("heap")).as("khugepaged has not come").isZero();
      assertThat(jvm.finding(cure.finding).get("cause").asText()).contains("may never come");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-yet-collapsed", alternatives = "khugepaged")
  void khugepagedIsSlow(Cure cure) {
    set(OWN + "enabled", "never");
    set("khugepaged/scan_sleep_millisecs", 600_000);
    try (Patient jvm = machine.patient("-Xms192m -Xmx192m -Dlive=96 " + Patient.THP)) {
      set(OWN + "enabled", "inherit");
      jvm.ask("grow 32");
      jvm.apply(cure);
      Child.await("khugepaged", () -> jvm.afresh().hugeShare("heap") > 0.9);
      assertThat(jvm.ids()).doesNotContain(cure.finding);
    }
  }

  @FixTest(finding = "not-yet-collapsed", alternatives = "allow-holes")
  void khugepagedMayFillNoHoles(Cure cure) {
    set(OWN + "enabled", "never");
    set("khugepaged/max_ptes_none", 0);
    set("shrink_underused", 0);
    try (Patient jvm = machine.patient(HALVES + Patient.THP)) {
      set(OWN + "enabled", "inherit");
      assertThat(jvm.finding(cure.finding).get("evidence").asText()).contains("max_ptes_none is 0");
      assertThat(jvm.alternatives(cure.finding)).containsExactly("allow-holes");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-yet-collapsed", alternatives = "allow-holes")
  void theShrinkerSplitsHugePagesThatHoldZeros(Cure cure) {
    String shrink = "echo 2 >/proc/sys/vm/drop_caches";
    set("khugepaged/max_ptes_none", 0);
    try (Patient jvm = machine.patient(HALVES + "-Dlive=16 " + Patient.THP)) {
      guest.root(shrink);
      assertThat(jvm.finding(cure.finding).get("evidence").asText())
          .containsPattern("thp_underused_split_page is [1-9]");
      assertThat(jvm.alternatives(cure.finding)).containsExactly("allow-holes");
      jvm.apply(cure);
      guest.root(shrink);
      assertThat(jvm.ids()).doesNotContain(cure.finding);
      assertThat(jvm.hugeShare("heap")).isGreaterThan(0.9);
    }
  }

  @Test
  void onlyTheSizesOwnModeIsMadvise() {
    set("enabled", "never");
    set(OWN + "enabled", "madvise");
    try (Patient jvm = machine.patient(HEAP)) {
      jvm.cureHeap("not-requested");
    }
  }

  @Test
  void zgcWithoutTheFlagIgnoresTheSizesOwnMode() {
    set(OWN + "shmem_enabled", "always");
    try (Patient jvm = machine.patient(HEAP + ZGC)) {
      set("shmem_enabled", "deny");
      Output refused = guest.run(User.ROOT, "jpages collapse --yes " + jvm.pid());
      assertThat(refused.exitCode()).isEqualTo(3);
      assertThat(refused.stderr()).contains(THP + "/shmem_enabled is \"deny\"");
      set("shmem_enabled", "never");
      jvm.cureHeap("shmem-thp-disabled");
    }
  }

  @FixTest(finding = "heap-in-a-file", alternatives = "mount-option")
  void theHeapIsOnATmpfs(Cure cure) {
    cureAHeapBehindALink("-XX:+UseLargePages", cure);
  }

  @FixTest(
      finding = "heap-in-a-file",
      alternatives = {"mount-option", "no-file"})
  void zgcsHeapIsOnATmpfs(Cure cure) {
    cureAHeapBehindALink(ZGC + Patient.THP, cure);
  }

  @Test
  void theHeapIsOnHugetlbfs() {
    guest.root("sysctl -w vm.nr_hugepages=64");
    try (Patient jvm = machine.patient(HEAP + "-XX:AllocateHeapAt=/dev/hugepages")) {
      assertThat(jvm.finding("heap-in-a-file").get("evidence").asText()).contains("pagesize=2M");
      assertThat(jvm.ids()).doesNotContain("hugetlb-pool-short", "not-requested");
      jvm.assertHealthy();
    }
  }

  @FixTest(finding = "hugetlb-pool-short", alternatives = "restart")
  void thePoolGrewAfterTheStart(Cure cure) {
    try (Patient jvm = machine.patient(LARGE)) {
      guest.root("sysctl -w vm.nr_hugepages=300");
      jvm.cureHeap(cure);
    }
  }

  @Test
  void aFlagKeepsTheJvmFromALargePool() {
    guest.root("sysctl -w vm.nr_hugepages=300");
    assumeTrue(Runtime.version().feature() <= 21, "needs JDK 21 or older");
    try (Patient jvm = machine.patient(LARGE + "-XX:-UseTransparentHugePages")) {
      jvm.cureHeap("hugetlb-pool-short");
    }
  }

  @FixTest(finding = "hugetlb-cgroup-limit", alternatives = "container-limit")
  void aContainersHugetlbLimit(Cure cure) {
    String limit = "/sys/fs/cgroup/kubepods/hugetlb.2MB.max";
    String wrapper = machine.inCgroup("kubepods");
    guest.root("sysctl -w vm.nr_hugepages=170; echo 128M >" + limit);
    try (Patient jvm = new Patient(machine, wrapper, LARGE)) {
      jvm.byHand(
          "raise the container's hugepages limit to (\\d+)Mi",
          step -> guest.root("echo " + step.group(1) + "M >" + limit));
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "swapped", alternatives = "restart")
  void theSwapHoldsAnotherGroupsPagesToo(Cure cure) {
    guest.root("zram-swap");
    try (Patient jvm = new Patient(machine, machine.inCgroup("tight"), HEAP);
        Patient neighbour = new Patient(machine, machine.inCgroup("other"), HEAP)) {
      guest.root("for g in tight other; do echo 48M >/sys/fs/cgroup/$g/memory.max; done");
      assertThat(jvm.alternatives("swapped")).containsExactly("restart");
      jvm.cure(cure);
      assertThat(neighbour.ask("check")).isEqualTo("intact");
    }
  }

  @FixTest(finding = "numa-skew", alternatives = "migrate")
  void theHeapIsOnOneNodeAndTheCpusOnTheOther(Cure cure) {
    try (Patient jvm =
        new Patient(machine, "numactl --cpunodebind=0 --preferred=1", HEAP + Patient.THP)) {
      jvm.cure(cure);
      assertThat(jvm.report().at("/host/target/heapNodeBytes/0").asLong()).isGreaterThan(64 << 20);
    }
  }

  private void cureAHeapBehindALink(String flags, Cure cure) {
    guest.root("mkdir '/tmp/a;b'; mount -t tmpfs none '/tmp/a;b'; ln -s 'a;b' /tmp/link");
    try (Patient jvm = machine.patient(HEAP + "-XX:AllocateHeapAt=/tmp/link " + flags)) {
      assertThat(jvm.finding(cure.finding).get("evidence").asText()).contains("huge=never");
      jvm.cureHeap(cure);
    }
  }

  private void set(String file, Object value) {
    guest.root("echo " + value + " >" + THP + "/" + file);
  }
}
