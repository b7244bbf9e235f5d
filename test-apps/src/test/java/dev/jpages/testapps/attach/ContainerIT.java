package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.targets.Idle;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Targets with other users, namespaces and mounts than jpages. */
class ContainerIT {
  private static final String OWN_TMP = "mount -t tmpfs none /tmp";

  private static Target idle(List<String> prefix, String... flags) {
    return Target.start(prefix, Jdk.current(), List.of(flags), Idle.class, "8");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theAgentAttachesAcrossNamespacesWhereOurJarIsNotVisible(boolean otherUser) {
    List<String> container =
        Namespaces.after(
            OWN_TMP + "; mount -t tmpfs none " + Stage.CLI_JAR.getParent(),
            "--pid",
            "--net",
            "--fork",
            "--mount-proc");
    try (Target target =
        idle(otherUser ? Namespaces.both(container, Users.ordinary()) : container)) {
      for (String sampler : List.of("auto", "agent")) {
        JsonReport report = target.report("--agent", "--sampler", sampler);
        assertThat(report.text("/jvm/pid")).isEqualTo(target.id());
        assertThat(report.heap("residentBytes")).isGreaterThan(8 << 20);
      }
      assertThat(Jpages.run("list").succeeded().out()).containsPattern(target.id() + " +1 ");
      assertThat(Proc.list(target.pid(), "root/tmp"))
          .allMatch(name -> name.equals(".java_pid1") || name.startsWith("hsperfdata_"));
      target.assertUnharmed();
    }
  }

  @Test
  void rootReadsThePageFlagsOfAnotherUsersJvmAndThatUserCanStillAttach() {
    Needs.admin();
    try (Target target = idle(Users.ordinary())) {
      JsonReport report =
          Jpages.run(
                  List.of("sh", "-c", "umask 077; exec \"$@\"", "sh"),
                  "report",
                  target.id(),
                  "--agent",
                  "--flags",
                  "--format",
                  "json")
              .report();
      assertThat(report.text("/source/sampledBy")).isEqualTo("cli");
      assertThat(report.heap("flags/ANON/set")).isGreaterThan(2000);
      Jpages.run(Users.ordinary(), "report", target.id(), "--agent").succeeded();
      target.assertUnharmed();
    }
  }

  @Test
  void anotherUserIsToldWhoseItIsAndWhatToRun() {
    try (Target target = idle(Users.as(1))) {
      assertThat(Jpages.run(Users.ordinary(), "report", target.id()).refusal(3))
          .contains("belongs to user daemon", "sudo jpages report " + target.id());
      target.assertUnharmed();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'mount -t tmpfs -o ro none /tmp', Read-only file system",
    "'mount -t tmpfs -o size=64k none /tmp', 64 KiB is free in its /tmp",
    "'mount -t tmpfs -o nr_inodes=2 none /tmp', 1 inodes are free in its /tmp"
  })
  void aTmpThatTakesNoFilesGivesAReportFromOutside(String mount, String reason) {
    try (Target target = idle(Namespaces.after(mount), "-XX:-UsePerfData", "-XX:+UseG1GC")) {
      Child.await(
          "the JVM to be two seconds old",
          () -> !target.report().notes().contains("still starting"));
      Fallback.assertFor(target, reason);
      assertThat(Proc.list(target.pid(), "root/tmp")).isEmpty();
      target.assertUnharmed();
    }
  }

  @JvmTest(once = true)
  void jnaLoadsBesideANoexecTmpAndTheReportComesWithoutItToo(Target target) {
    Needs.pagemapScan();
    String noexec = "for d in %s; do mount --bind $d $d; mount -o remount,bind,noexec $d; done";
    JsonReport report =
        Jpages.run(
                Namespaces.after(noexec.formatted("/tmp")),
                "report",
                target.id(),
                "--format",
                "json",
                "--agent")
            .report();
    assertThat(report.text("/source/evidence/0")).isEqualTo("pagemap-scan");
    List<String> nowhere =
        Namespaces.both(
            Namespaces.after(noexec.formatted("/tmp /var/tmp /dev/shm ~root")),
            List.of("env", "-u", "XDG_RUNTIME_DIR", "sh"));
    assertThat(Fallback.assertFor(nowhere, target, "noexec").text("/source/evidence/0"))
        .isEqualTo("kpageflags");
    target.assertUnharmed();
  }

  @Test
  void aJavaWithFileCapabilitiesIsOpenToRootAlone() {
    Needs.program("setcap");
    // With capabilities the loader ignores java's own library path, so libjli goes into a private
    // cache.
    String script =
        "cp %2$s %1$s/java; setcap cap_net_bind_service=ep %1$s/java; mount --bind %1$s/java %2$s; mount -t tmpfs none /var/cache; ldconfig -X -C %1$s/cache %3$s; mount --bind %1$s/cache /etc/ld.so.cache"
            .formatted(
                Stage.directory(), Jdk.current().tool("java"), Jdk.current().home().resolve("lib"));
    try (Target target = idle(Namespaces.both(Namespaces.after(script), Users.ordinary()))) {
      assertThat(Jpages.run(Users.ordinary(), "report", target.id()).refusal(3))
          .contains("not dumpable", "file capabilities");
      JsonReport report = target.report();
      assertThat(report.heap("residentBytes")).isGreaterThan(8 << 20);
      assertThat(report.figure("direct-buffers", "count")).isNotNegative();
      target.assertUnharmed();
    }
  }

  @Test
  void aUserNamespaceKeepsRootOutsideAndLetsItsOwnerIn() {
    List<String> rootless =
        Namespaces.both(
            Users.as(Users.ORDINARY_UID), List.of("unshare", "--user", "--map-root-user"));
    assumeTrue(
        Run.of(Namespaces.both(rootless, List.of("true"))).exitCode() == 0,
        "needs unprivileged user namespaces");
    try (Target target = idle(Namespaces.both(Namespaces.after(OWN_TMP), rootless))) {
      Fallback.assertFor(target, "user namespace");
      Jpages.run(Users.ordinary(), "report", target.id(), "--agent").succeeded();
      target.assertUnharmed();
    }
  }
}
