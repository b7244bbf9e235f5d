package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.targets.Brief;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JVMs that cannot or must not take the agent get a report from outside. */
class RefusingJvmIT {
  @JvmTest(
      jdk = {17, 25},
      flags = "-XX:+DisableAttachMechanism",
      variants = {"", "-XX:-UsePerfData"})
  void disabledAttachGetsNoThreadDump(Target target) {
    Fallback.assertFor(target, "-XX:+DisableAttachMechanism");
    assertThat(Jpages.run("report", target.id(), "--agent").refusal(3))
        .contains("DisableAttachMechanism", "--no-agent");
    target.assertUnharmed();
  }

  @JvmTest(
      jdk = {17, 25},
      flags = "-XX:-EnableDynamicAgentLoading")
  void forbiddenAgentsNameTheAlternative(Target target) {
    Fallback.assertFor(target, "-XX:-EnableDynamicAgentLoading; start it with -javaagent");
    assertThat(Proc.threadNames(target.pid())).doesNotContain("Attach Listener");
    target.assertUnharmed();
  }

  @JvmTest(
      jdk = {17, 25},
      flags = "-Xrs")
  void withXrsItIsNeverSignalled(Target target) throws IOException {
    assertThat(target.report().text("/source/layout")).isEqualTo("agent");
    Files.delete(Path.of("/tmp/.java_pid" + target.id()));
    Fallback.assertFor(target, "does not catch SIGQUIT");
    target.assertUnharmed();
  }

  @Test
  void aJvmThatIsHeldInItsStartLivesAndIsReportedOn() throws IOException {
    Path pause = Stage.directory().resolve("pause");
    List<String> flags =
        List.of(
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:+PauseAtStartup",
            "-XX:PauseAtStartupFile=" + pause);
    try (Child jvm = new Child(new ProcessBuilder(Jdk.current().command(flags, Idle.class)))) {
      Child.await("the pause", () -> Files.exists(pause));
      JsonReport report =
          Jpages.run("report", Long.toString(jvm.pid()), "--format", "json").report();
      assertThat(report.heap().get("residentBytes").isNull()).isTrue();
      assertThat(report.json().at("/total/residentBytes").asLong()).isPositive();
      Files.delete(pause);
      jvm.awaitLine("ready");
      assertThat(jvm.out() + jvm.err()).isEqualTo("ready\n");
    }
  }

  @Test
  void aJvmThatWasStartedThisMomentIsWaitedFor() {
    Needs.outsideAccess();
    String script = "\"$@\" & exec " + Stage.LAUNCHER + " report $! --format json";
    ProcessBuilder both = Jpages.command(List.of());
    both.command(
        Stream.concat(
                Stream.of("sh", "-c", script, "sh"),
                Jdk.current().command(List.of(), Brief.class, "4000", "0").stream())
            .toList());
    Run run = Run.of(both, "").succeeded();
    assertThat(JsonReport.of(run.out().replace("to standard output\n", "")).heap("residentBytes"))
        .isPositive();
    assertThat(run.out()).doesNotContain("Full thread dump");
  }

  @ParameterizedTest
  @CsvSource({"17, full-heap", "25, full-heap", "17, full-of-humongous", "25, full-of-humongous"})
  void aNearlyFullHeapIsSpared(int jdk, String state) {
    try (Target target =
        Target.start(
            List.of(),
            Jdk.of(jdk),
            List.of("-Xmx64m", "-XX:+ExitOnOutOfMemoryError", "-XX:+UseG1GC"),
            Awkward.class,
            state)) {
      Fallback.assertFor(target, "of the heap is free to use, and an attach needs");
      target.assertUnharmed();
    }
  }

  @JvmTest(
      once = true,
      flags = {"-XX:MaxMetaspaceSize=2m", "-XX:+ExitOnOutOfMemoryError"})
  void aNearlyFullMetaspaceIsSpared(Target target) {
    Fallback.assertFor(target, "MaxMetaspaceSize");
    target.assertUnharmed();
  }

  @JvmTest(jdk = 17, flags = "-Djava.security.manager")
  void aSecurityManagerStopsTheAgentInSilence(Target target) {
    String warnings = target.err();
    Fallback.assertFor(target, "security manager");
    target.ask("ping");
    assertThat(target.err()).isEqualTo(warnings);
    assertThat(target.leftovers()).isEmpty();
  }

  @JvmTest(
      jdk = {17, 25},
      flags = "--limit-modules=java.base")
  void aRuntimeWithoutTheInstrumentModuleIsNotAsked(Target target) {
    Fallback.assertFor(target, "java.instrument");
    target.assertUnharmed();
  }
}
