package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Awkward;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JVMs that are paused, hung or dying, and a jpages that is interrupted. */
class StalledJvmIT {
  @JvmTest(
      once = true,
      variants = {"", "-XX:+StartAttachListener"})
  void aStoppedJvmIsReadFromOutsideAndPrintsNothingWhenItResumes(Target target) {
    target.signal("STOP");
    Fallback.assertFor(target, "it is stopped");
    target.signal("CONT");
    target.assertUnharmed();
  }

  @JvmTest(
      once = true,
      main = Awkward.class,
      args = "no-safepoint",
      variants = {"", "-XX:+StartAttachListener"},
      flags = {
        "-XX:+UseSerialGC",
        "-Xcomp",
        "-XX:-TieredCompilation",
        "-XX:CompileCommand=quiet",
        "-XX:CompileCommand=compileonly,*Awkward::spin"
      })
  void aJvmThatCannotReachASafepointGetsAnAnswerWithinTheTimeout(Target target) {
    Fallback.assertFor(target, "safepoint", "--timeout", "6s");
    assertThat(target.leftovers()).isEmpty();
    assertThat(Proc.status(target.pid(), "ShdPnd")).matches("0+");
    assertThat(target.out()).isEqualTo("ready\n");
    target.signal("KILL");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, 60})
  void aJvmThatDiesHalfWayLeavesNothing(int millis) throws InterruptedException {
    try (Target target = Target.idle();
        Child report = Jpages.start("report", target.id())) {
      Path staging = awaitStaging(target, report);
      Thread.sleep(millis);
      target.signal("KILL");
      Run run = report.awaitEnd();
      assertThat(run.exitCode() == 0 ? run.out() : run.refusal(3))
          .containsPattern("^Heap: \\S+% on|has exited");
      assertThat(staging).doesNotExist();
      assertThat(Path.of("/tmp/.attach_pid" + target.id())).doesNotExist();
      Path.of("/tmp/.java_pid" + target.id()).toFile().delete();
    }
  }

  @ParameterizedTest
  @CsvSource({"INT, 0", "INT, 20", "TERM, 5", "HUP, 40"})
  void anInterruptedJpagesCleansUp(String signal, int millis) throws InterruptedException {
    try (Target target = Target.idle();
        Child report =
            new Child(Jpages.command(List.of("env", "--default-signal"), "watch", target.id()))) {
      awaitStaging(target, report);
      Thread.sleep(millis);
      report.signal(signal);
      assertThat(report.awaitEnd().err()).doesNotContain("Exception");
      Child.await(
          "the agent's thread to end",
          () -> !Proc.threadNames(target.pid()).contains("jpages-attach"));
      target.assertUnharmed();
    }
  }

  @JvmTest(once = true)
  void theNextRunRemovesTheLibraryThatAKilledOneUnpacked(Target target) throws IOException {
    Path abandoned = Files.createTempDirectory(Path.of("/tmp"), "jpages-jna-");
    Files.createFile(abandoned.resolve("libjnidispatch.so"));
    assertThat(abandoned.toFile().setLastModified(1000)).isTrue();
    target.report();
    assertThat(abandoned).doesNotExist();
  }

  private static Path awaitStaging(Target target, Child report) {
    Path staging =
        Path.of(
            "/tmp/.jpages-"
                + target.id()
                + "-"
                + Proc.status(target.pid(), "Uid").split("\\s+", 2)[0]);
    Child.await(
        "the attach",
        () ->
            Files.exists(staging)
                || !report.isAlive()
                || Proc.threadNames(target.pid()).contains("Attach Listener"));
    return staging;
  }
}
