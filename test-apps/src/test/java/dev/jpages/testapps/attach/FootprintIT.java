package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a report leaves in the target, and what a long-lived server goes through. */
class FootprintIT {
  @JvmTest(
      jdk = {17, 25},
      flags = {"-Xlog:gc", "-XX:+UseSerialGC", "-Xms256m", "-XX:MaxDirectMemorySize=1m"},
      main = Awkward.class,
      args = "full-direct-memory")
  void aReportRunsNoGcAndKeepsNoThreadOrSocketEvenWithDirectMemoryAtItsLimit(Target target) {
    Run.of(Jdk.current().tool("jcmd"), target.id(), "VM.uptime").succeeded();
    List<String> threads = Proc.threadNames(target.pid());
    List<String> files = Proc.openFiles(target.pid());
    String printed = target.out();
    for (String sampler : List.of("cli", "agent")) {
      assertThat(target.report("--agent", "--sampler", sampler).figure("direct-buffers", "count"))
          .isEqualTo(1);
    }
    Child.await(
        "the agent's thread to end", () -> threads.containsAll(Proc.threadNames(target.pid())));
    assertThat(target.out()).isEqualTo(printed);

    List<String> added = new ArrayList<>(Proc.openFiles(target.pid()));
    added.removeAll(files);
    // The JVM keeps its class path open.
    assertThat(added)
        .allMatch(file -> file.endsWith(".jar") || file.endsWith("/jpages-agent.jar (deleted)"));
    assertThat(Proc.read(target.pid(), "net/unix")).doesNotContain(".jpages-" + target.id());
    target.assertUnharmed();
  }

  @JvmTest(once = true)
  void fromOutsideTheTargetRunsNothing(Target target) {
    Needs.outsideAccess();
    List<String> files = Proc.openFiles(target.pid());
    String dispatcher =
        Proc.list(target.pid(), "task").stream()
            .filter(task -> Proc.read(target.pid(), "task/" + task + "/comm").startsWith("Signal"))
            .findFirst()
            .orElseThrow();
    String wakeUps = Proc.status(Long.parseLong(dispatcher), "voluntary_ctxt_switches");
    target.report("--no-agent");
    assertThat(Proc.status(Long.parseLong(dispatcher), "voluntary_ctxt_switches"))
        .isEqualTo(wakeUps);
    assertThat(Proc.threadNames(target.pid())).doesNotContain("Attach Listener");
    assertThat(Proc.openFiles(target.pid())).isEqualTo(files);
  }

  @JvmTest(
      jdk = {17, 25},
      main = Awkward.class,
      args = "late-start")
  void anApplicationServerCanStillInstallItsOwnLoggingAndReadEveryManifest(Target target) {
    target.report("--sampler", "agent");
    target.send("");
    assertThat(target.awaitLine("untouched")).isEqualTo("true");
  }

  @JvmTest(jdk = {17, 25})
  void anAttachSocketThatATmpCleanerRemovedComesBack(Target target) throws IOException {
    target.report("--agent");
    Files.delete(Path.of("/tmp/.java_pid" + target.id()));
    target.report("--agent");
    target.assertUnharmed();
  }

  @JvmTest(
      jdk = {17, 25},
      flags = "--limit-modules=java.instrument")
  void aTrimmedRuntimeGivesTheWholeReport(Target target) {
    JsonReport report = target.report("--agent");
    assertThat(report.heap("usedBytes")).isGreaterThan(32 << 20);
    assertThat(report.figure("direct-buffers", "unplaced/count")).isZero();
    target.assertUnharmed();
  }

  @Test
  void aJdkThatWasUpgradedUnderTheJvmIsReadFromOutside() {
    Path copy = Stage.directory().resolve("jdk");
    Run.of(
            "sh",
            "-c",
            "cp -rL \"$0\" \"$1\" 2>/dev/null; test -x \"$1/bin/java\"",
            Jdk.current().home().toString(),
            copy.toString())
        .succeeded();
    try (Target target = Target.start(List.of(), new Jdk(0, copy), List.of(), Idle.class, "8")) {
      Run.of("rm", "-r", copy.toString()).succeeded();
      Fallback.assertFor(target, "JDK was upgraded");
      target.assertUnharmed();
    }
  }

  @JvmTest(once = true)
  void aJvmThatAnotherReleaseHasVisitedLoadsThisOneBesideIt(Target target) throws IOException {
    // The same agent with another checksum stands for another release.
    Path other = Stage.directory();
    String script =
        "cp \"$1\" jpages-agent.jar; \"$0\" xf jpages-agent.jar; echo other >"
            + " dev/jpages/agent/guest/checksum; \"$0\" uf jpages-agent.jar dev";
    Run.of(
            new ProcessBuilder(
                    "sh", "-ec", script, Jdk.current().tool("jar"), Stage.AGENT_JAR.toString())
                .directory(other.toFile()),
            "")
        .succeeded();
    String jcmd = Jdk.current().tool("jcmd");
    assertThat(
            Run.of(
                    jcmd,
                    target.id(),
                    "JVMTI.agent_load",
                    other + "/jpages-agent.jar",
                    "\"attach=" + other + "\"")
                .out())
        .contains("return code: 0");
    target.report("--agent");
    assertThat(
            Run.of(jcmd, target.id(), "VM.classloader_stats")
                .out()
                .lines()
                .filter(line -> line.endsWith("dev.jpages.agent.Agent")))
        .hasSize(2);
    target.assertUnharmed();
  }
}
