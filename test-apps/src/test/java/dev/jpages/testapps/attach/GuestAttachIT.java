package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.Output;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.targets.Idle;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** States of a target that need a kernel setting. */
@Tag("guest")
class GuestAttachIT {
  private static final String IDLE = " -Xmx64m -XX:+UseSerialGC " + Idle.class.getName() + " 8";

  private static Guest guest;

  @BeforeAll
  static void boot() {
    guest = Guest.shared(Kernel.V6_1);
  }

  @AfterAll
  static void halt() {
    if (guest != null) {
      guest.close();
    }
  }

  private static JsonReport report(User user, GuestProcess jvm) {
    return JsonReport.of(
        guest.run(user, "jpages report --timeout 2m --format json " + jvm.pid()).text());
  }

  private static void assertUnharmed(GuestProcess jvm) {
    jvm.send("ping");
    jvm.awaitLine("pong");
    assertThat(jvm.output().lines()).containsExactly("ready", "pong");
  }

  @Test
  void underYamaAUserStillGetsTheAnswerThroughTheAgentAndNeverAThreadDump() {
    guest.root("echo 1 > /proc/sys/kernel/yama/ptrace_scope");
    try (GuestProcess open = guest.startJvm(User.USER, IDLE);
        GuestProcess closed = guest.startJvm(User.USER, "-XX:+DisableAttachMechanism" + IDLE)) {
      open.awaitLine("ready");
      closed.awaitLine("ready");
      assertThat(report(User.USER, open).heap("residentBytes")).isGreaterThan(8 << 20);
      JsonReport blind = report(User.USER, closed);
      assertThat(blind.heap().at("/unknown/residentBytes").asText()).contains("ptrace_scope");
      assertThat(blind.notes()).contains("DisableAttachMechanism");
      assertUnharmed(open);
      assertUnharmed(closed);
    }
  }

  @Test
  void eachLimitOfCgroupV2AndOfTheHostIsHeeded() {
    guest.root("cd /sys/fs/cgroup; echo +memory +pids >cgroup.subtree_control; mkdir -p pod/app");
    String inGroup = "sh -c 'echo $$ >/sys/fs/cgroup/pod/app/cgroup.procs; exec \"$@\"' sh ";
    try (GuestProcess jvm =
        guest.start(User.ROOT, inGroup + "java -Xint -cp " + Guest.CLASS_PATH + IDLE)) {
      jvm.awaitLine("ready");
      String pod = "/sys/fs/cgroup/pod/";
      String tight = "$(($(cat " + pod + "memory.current) + 4194304))";
      assertRefused(jvm, pod + "memory.max", tight, "is free under " + pod + "memory.max");
      assertRefused(jvm, pod + "memory.high", tight, "is free under " + pod + "memory.high");
      assertRefused(
          jvm,
          pod + "pids.max",
          "$(cat " + pod + "pids.current)",
          "0 threads are free under " + pod + "pids.max");
      assertRefused(jvm, "/proc/sys/kernel/threads-max", "300", "under kernel.threads-max");
      assertUnharmed(jvm);

      guest.root("echo 256M >" + pod + "memory.max; echo 100 >" + pod + "pids.max");
      assertThat(report(User.ROOT, jvm).text("/source/layout")).isEqualTo("agent");
      guest.root(inGroup + "jpages probe");
      assertThat(guest.root("cat " + pod + "memory.events")).contains("\noom 0", "oom_kill 0");
    }
  }

  private static void assertRefused(GuestProcess jvm, String file, String value, String reason) {
    Output refusal =
        guest.run(
            User.ROOT,
            """
            old=$(cat %1$s); echo %2$s >%1$s
            jpages report --agent --timeout 2m %3$d; code=$?
            echo $old >%1$s; exit $code
            """
                .formatted(file, value, jvm.pid()));
    assertThat(refusal.stderr()).contains("not attaching: ", reason);
    assertThat(refusal.exitCode()).isEqualTo(3);
  }

  @Test
  void underYamaTheGuardStillSeesAFullHeapAndAFullMetaspace() {
    guest.root("echo 1 > /proc/sys/kernel/yama/ptrace_scope");
    Map.of(
            "-Xmx64m -XX:+UseSerialGC " + Awkward.class.getName() + " full-heap",
                "of the heap is free",
            "-XX:MaxMetaspaceSize=4m" + IDLE, "-XX:MaxMetaspaceSize")
        .forEach(
            (command, reason) -> {
              try (GuestProcess jvm = guest.startJvm(User.USER, command)) {
                jvm.awaitLine("ready");
                assertThat(report(User.USER, jvm).notes()).contains("not attaching", reason);
                assertUnharmed(jvm);
              }
            });
  }

  @Test
  void aFrozenJvmIsReadFromOutside() {
    try (GuestProcess jvm = guest.startJvm(User.USER, IDLE)) {
      jvm.awaitLine("ready");
      guest.root(
          "cd /sys/fs/cgroup; mkdir paused; echo "
              + jvm.pid()
              + " > paused/cgroup.procs; echo 1 > paused/cgroup.freeze");
      JsonReport report = report(User.ROOT, jvm);
      guest.root("echo 0 > /sys/fs/cgroup/paused/cgroup.freeze");
      assertThat(report.notes()).contains("frozen");
      assertThat(report.heap("residentBytes")).isGreaterThan(8 << 20);
      assertUnharmed(jvm);
    }
  }

  @Test
  void theDemoSaysWhenTheHostGivesNoHugePagesAndShowsAContrastWhereItAlwaysDoes() {
    assertThat(guest.root("echo never > /sys/kernel/mm/transparent_hugepage/enabled; jpages demo"))
        .contains("This host gives no huge pages", "thp-disabled");
    assertThat(guest.root("echo always > /sys/kernel/mm/transparent_hugepage/enabled; jpages demo"))
        .containsPattern("With the flag the heap is (9\\d|100)% on huge pages; without it, 0%");
  }
}
