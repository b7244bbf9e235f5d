package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Pools;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Reading a JVM's tables and objects from outside adds nothing to its memory. */
class FaultsNothingInIT {
  /** This ZGC has three views of its heap, and most pages are mapped in only one of them. */
  @JvmTest(jdk = 17, main = Pools.class, args = "20000", flags = "-XX:+UseZGC")
  void aStoppedJvmIsNoLargerAfterAReport(Target target) {
    Needs.outsideAccess();
    JsonNode beans = Json.parse(target.ask("gc"));
    Run.of("kill", "-STOP", target.id()).succeeded();
    try {
      long before = resident(target);
      OutsideWitness.assertBuffersAre(beans, target.report("--no-agent"));
      assertThat(resident(target)).isLessThanOrEqualTo(before);
    } finally {
      Run.of("kill", "-CONT", target.id()).succeeded();
    }
  }

  private static long resident(Target target) {
    return Proc.parseSmaps(Proc.read(target.pid(), "smaps_rollup")).get(0).resident();
  }

  @Tag("guest")
  @Test
  void aJvmInSwapStaysThereButForItsTables() {
    try (Guest guest = Guest.shared(Kernel.V6_12)) {
      guest.root("zram-swap; mkdir /sys/fs/cgroup/out");
      GuestProcess jvm =
          guest.start(
              User.ROOT,
              "sh -c 'echo $$ >/sys/fs/cgroup/out/cgroup.procs; exec java -Xint -Xmx96m"
                  + " -XX:+UseSerialGC -cp /opt/classes "
                  + Pools.class.getName()
                  + " 2000'");
      jvm.awaitLine("ready");
      guest.root(
          "kill -STOP " + jvm.pid() + "; echo 1G >/sys/fs/cgroup/out/memory.reclaim || true");
      long before = swapped(guest, jvm);
      JsonReport report =
          JsonReport.of(guest.root("jpages report " + jvm.pid() + " --no-agent --format json"));

      System.out.println(
          +before + " " + swapped(guest, jvm) + " " + report.json().findValues("unknown"));
      assertThat(before - swapped(guest, jvm)).isLessThan(1 << 20);
      assertThat(report.heap("swappedBytes")).isGreaterThan(32 << 20);
      assertThat(report.area("direct-buffers").at("/unknown/residentBytes").asText())
          .contains("in swap");
    }
  }

  private static long swapped(Guest guest, GuestProcess jvm) {
    return Proc.parseSmaps(guest.root("cat /proc/" + jvm.pid() + "/smaps_rollup"))
        .get(0)
        .get("Swap");
  }
}
