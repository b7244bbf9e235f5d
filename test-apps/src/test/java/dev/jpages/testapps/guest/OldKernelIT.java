package dev.jpages.testapps.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.report.HeapWitness;
import dev.jpages.testapps.targets.Idle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On Linux 6.1, which has no PAGEMAP_SCAN, root and an ordinary user both get the heap right. */
@Tag("guest")
class OldKernelIT {
  private static final long HEAP = 64 << 20;
  private static Guest guest;

  @BeforeAll
  static void boot() {
    guest = Guest.boot(Kernel.V6_1, "transparent_hugepage=madvise");
  }

  @AfterAll
  static void stop() {
    if (guest != null) {
      guest.close();
    }
  }

  @Test
  void agreesWithSmapsAlsoOnceNumaBalancingHasHiddenHugePagesFromIt() {
    try (GuestProcess jvm = start("-XX:+UseG1GC -XX:+UseTransparentHugePages")) {
      HeapWitness witness = witness(jvm);
      assertThat(witness.vmas().stream().mapToLong(Proc.Vma::huge).sum())
          .isGreaterThan(HEAP * 9 / 10);
      assertBothUsersAgree(witness, jvm, "--agent");

      // Balancing marks pages as the process runs.
      guest.root("sysctl -w kernel.numa_balancing=1");
      Child.await(
          "marked huge pages",
          () ->
              jvm.ask("intact").equals("pong true")
                  && guest
                          .run(
                              User.ROOT,
                              "grep -x 'numa_huge_pte_updates [0-9]\\{2,\\}' /proc/vmstat")
                          .exitCode()
                      == 0);
      assertBothUsersAgree(witness, jvm, "--no-agent");
    }
  }

  @Test
  void findsNoHugePageWhereNoneWasAskedFor() {
    try (GuestProcess jvm = start("-XX:+UseSerialGC")) {
      assertBothUsersAgree(witness(jvm), jvm, "--no-agent");
    }
  }

  /** On one node, so that balancing has nothing to move. */
  private static GuestProcess start(String flags) {
    guest.root("sysctl -w kernel.numa_balancing=0");
    GuestProcess jvm =
        guest.start(
            User.USER,
            "taskset 1 java -XX:TieredStopAtLevel=1 -Xms64m -Xmx64m -XX:+AlwaysPreTouch"
                + " -Xlog:gc+heap+coops=debug "
                + flags
                + " -cp "
                + Guest.CLASS_PATH
                + " "
                + Idle.class.getName()
                + " 4");
    jvm.awaitLine("ready");
    return jvm;
  }

  private static HeapWitness witness(GuestProcess jvm) {
    long start =
        Long.decode(jvm.output().replaceAll("(?s).*Heap address: (0x\\p{XDigit}+).*", "$1"));
    return HeapWitness.within(
        Proc.parseSmaps(
            guest.root("grep -E '^([0-9a-f]+-|Rss|AnonHuge)' /proc/" + jvm.pid() + "/smaps")),
        start,
        start + HEAP);
  }

  private static void assertBothUsersAgree(HeapWitness witness, GuestProcess jvm, String way) {
    for (User user : User.values()) {
      JsonReport report =
          JsonReport.of(
              guest
                  .run(user, "jpages report --timeout 200s --format json " + way + " " + jvm.pid())
                  .text());
      witness.assertAgreesWith(report);
      assertThat(report.text("/source/evidence/0"))
          .isEqualTo(user == User.ROOT ? "kpageflags" : "smaps");
    }
    assertThat(jvm.ask("intact")).isEqualTo("pong true");
  }
}
