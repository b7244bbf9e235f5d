package dev.jpages.testapps.findings;

import static dev.jpages.testapps.findings.GuestMachine.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.Output;
import dev.jpages.testapps.guest.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The findings that need other THP, swap or NUMA settings, on Linux 6.1. */
@Tag("guest")
class ThpGuestIT {
  private static final String HEAP = "-Xms128m -Xmx128m -Dlive=64 ";

  @AutoClose private static Guest guest;
  private static GuestMachine machine;

  @BeforeAll
  static void boot() {
    // On Linux 6.1 smaps, the witness here, misses huge pages that NUMA balancing has marked.
    guest = Guest.boot(Kernel.V6_1, "numa_balancing=disable");
    machine = new GuestMachine(guest);
  }

  @BeforeEach
  void reset() {
    guest.root(
        "echo madvise >%s/enabled; echo never >%s/shmem_enabled; sysctl -w vm.max_map_count=65530"
            .formatted(THP, THP));
  }

  @FixTest(finding = "thp-disabled", alternatives = "thp-mode")
  void theHostsModeIsNever(Cure cure) {
    guest.root("echo never >" + THP + "/enabled");
    try (Patient jvm = machine.patient(HEAP + Patient.THP)) {
      assertThat(jvm.finding("thp-disabled").get("severity").asText()).isEqualTo("problem");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "shmem-thp-disabled", alternatives = "thp-mode")
  void zgcOnAHostThatGivesSharedMemoryNoHugePages(Cure cure) {
    try (Patient jvm = machine.patient(HEAP + "-XX:-UseG1GC -XX:+UseZGC " + Patient.THP)) {
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "stacks-on-huge-pages", alternatives = "thp-mode")
  void idleThreadsInModeAlways(Cure cure) {
    guest.root("echo always >" + THP + "/enabled");
    try (Patient jvm =
        machine.patient(
            HEAP + "-Dthreads=100 -Xss2m -XX:+UnlockDiagnosticVMOptions -XX:-THPStackMitigation")) {
      long before = jvm.area("thread-stacks").get("residentBytes").asLong();
      jvm.cureHeap(cure);
      assertThat(jvm.area("thread-stacks").get("residentBytes").asLong()).isLessThan(before / 2);
    }
  }

  @FixTest(finding = "swapped", alternatives = "swap-in")
  void aCgroupLimitPushesTheHeapIntoSwap(Cure cure) {
    guest.root("zram-swap");
    try (Patient jvm = new Patient(machine, machine.inCgroup("tight"), HEAP)) {
      guest.root("echo 48M >/sys/fs/cgroup/tight/memory.max");
      jvm.cure(cure);
      assertThat(jvm.area("heap").get("residentBytes").asLong()).isGreaterThan(64 << 20);
    }
  }

  @FixTest(finding = "numa-skew", alternatives = "numactl")
  void theHeapIsOnOneNodeAndTheCpusOnTheOther(Cure cure) {
    try (Patient jvm =
        new Patient(machine, "numactl --cpunodebind=0 --membind=1", HEAP + Patient.THP)) {
      assertThat(jvm.report().at("/host/target/memoryPolicy").asText()).isEqualTo("bind:1");
      jvm.cure(cure);
      assertThat(jvm.report().at("/host/target/heapNodeBytes/0").asLong()).isGreaterThan(64 << 20);
    }
  }

  @FixTest(finding = "map-count-near-limit", alternatives = "sysctl")
  void mappingsNearTheLimit(Cure cure) {
    try (Patient jvm = machine.patient("-Xmx32m -Dthreads=50")) {
      guest.root("sysctl -w vm.max_map_count=$(($(wc -l </proc/" + jvm.pid() + "/maps) + 30))");
      jvm.cure(cure);
    }
  }

  @FixTest(finding = "fragmented", alternatives = "compact")
  void memoryIsInPieces(Cure cure) {
    try (Guest small = Guest.boot(Kernel.V6_1, "mem=900M transparent_hugepage=madvise")) {
      // Two files grow in turns until memory is full; the small one stays, a page in every block.
      small.root(
          """
          echo never >%s/defrag; echo 0 >%s/khugepaged/defrag
          sysctl -w vm.compaction_proactiveness=0 vm.watermark_boost_factor=0 vm.min_free_kbytes=4096
          mount -o remount,size=100%% /dev/shm; cd /dev/shm
          awk '/^MemFree/ { page = sprintf("%%4096s", ""); for (i = 0; i < 127; i++) run = run page
            for (n = $2 / 512 - 60; n > 0; n--) { printf "%%s", run >"gaps"; fflush("gaps"); printf "%%s", page >"pins"; fflush("pins") } }' /proc/meminfo
          rm gaps
          """
              .formatted(THP, THP));
      try (Patient jvm =
          new GuestMachine(small).patient("-Xms192m -Xmx192m -XX:+AlwaysPreTouch " + Patient.THP)) {
        jvm.cure(cure);
        // The kernel goes on compacting, and may refuse a block whose pages it is moving.
        assertThat(jvm.hugeShare("heap")).isGreaterThan(0.75);
      }
    }
  }

  @Test
  void collapseRefusesToPassTheCgroupsLimit() {
    // Reclaim finds no swap here, so a collapse past the limit could only end in a kill.
    guest.root("swapoff /dev/zram0 || true");
    try (Patient jvm = new Patient(machine, machine.inCgroup("full"), HEAP + "-Dsparse=256")) {
      String limit = "/sys/fs/cgroup/full/memory.max";
      guest.root("echo $(($(cat /sys/fs/cgroup/full/memory.current) + 33554432)) >" + limit);

      Output refused = guest.run(User.ROOT, "jpages collapse --yes --area native " + jvm.pid());

      assertThat(refused.exitCode()).isEqualTo(3);
      assertThat(refused.stderr()).contains(limit);
      assertThat(guest.root("grep AnonHugePages /proc/" + jvm.pid() + "/smaps_rollup"))
          .endsWith(" 0 kB");
      guest.root("jpages collapse --yes " + jvm.pid());
      assertThat(jvm.hugeShare("heap")).isGreaterThan(0.9);
    }
  }
}
