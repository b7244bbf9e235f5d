package dev.jpages.testapps.launched;

import static dev.jpages.testapps.launched.Commands.THP;
import static dev.jpages.testapps.launched.Commands.brief;
import static dev.jpages.testapps.launched.Commands.jpages;
import static dev.jpages.testapps.launched.Commands.line;
import static dev.jpages.testapps.launched.Commands.script;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Users;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code check -- script} sees every JVM of the script, and judges the right ones. */
class SeveralJvmsIT {
  // The ends of so small a heap, which stay on small pages, can be a tenth of its part in use.
  private static final String CHECK = "check --min-huge 50%";
  private static final String HUGE = " +(9\\d|100)% +";
  private static final int HALT = -1;

  private final String good = line(brief(Jdk.current(), 0, 0, THP));
  private final String bad = line(brief(Jdk.current(), 0, 0));

  @BeforeEach
  void needsAHostThatGivesOnlyWhatIsAsked() {
    Needs.thpMode("madvise");
    Needs.outsideAccess();
  }

  @Test
  void aHelperBeforeTheRealProgramIsNamedAndNotJudged() {
    ProcessBuilder check =
        Jpages.command(Users.ordinary(), Commands.arguments(CHECK, script(bad, good)));
    assertThat(Run.of(check, "").exited(0).out())
        .containsPattern("Brief +0% +not judged .*\n.*Brief" + HUGE + "yes: PASS");
  }

  @Test
  void everyJdkIsHeldAtItsExitEvenIfItHalts() {
    String[] lines =
        Jdk.FEATURES.stream()
            .map(feature -> line(brief(Jdk.of(feature), 0, HALT, THP)))
            .toArray(String[]::new);
    String out = jpages(CHECK + " --all-jvms", script(lines)).exited(0).out();
    assertThat(out.lines())
        .filteredOn(row -> row.matches(".*Brief" + HUGE + "yes: PASS .*held at its exit"))
        .hasSameSizeAs(Jdk.FEATURES);
  }

  @Test
  void aGoodHelperDoesNotStandInForAProgramOnJdk11OrOneThatHalts() {
    for (List<String> program : List.of(brief(Jdk.of(11), 0, 0), brief(Jdk.current(), 0, HALT))) {
      assertThat(jpages(CHECK, script(good, line(program))).exited(1).out())
          .containsPattern("Brief" + HUGE + "not judged .*\n.*Brief +0% +yes: FAIL");
    }
  }

  @Test
  void aProgramWithToolOptionsOfItsOwnIsSampledUntilItEnds() {
    String program = "JAVA_TOOL_OPTIONS=-Down=1 " + line(brief(Jdk.current(), 8000, 0));
    assertThat(jpages(CHECK, script(good, program)).exited(1).out())
        .containsPattern(
            "Brief +0% +yes: FAIL +last sampled from outside, \\d+ ms before it ended\n");
  }

  @Test
  void aLastJvmThatWasNotMeasuredIsNoPass() {
    // With --agent nothing is sampled from outside, and the agent does not survive a halt.
    String program = line(brief(Jdk.current(), 0, HALT, THP));
    assertThat(jpages(CHECK + " --agent", script(good, program)).exited(3).out())
        .containsPattern(
            "Brief" + HUGE + "not judged .*\n.*Brief +\\S+ +yes: UNKNOWN +not measured");
  }

  @Test
  void jvmsThatEndTogetherAreAllJudgedOnRequest() {
    List<String> together = script(good + " &", bad + " &", good + " &", "wait");
    String out = jpages(CHECK + " --all-jvms", together).exited(1).out();
    assertThat(out.lines()).filteredOn(row -> row.contains("yes: PASS")).hasSize(2);
    assertThat(out.lines()).filteredOn(row -> row.contains("yes: FAIL")).hasSize(1);
  }

  @Test
  void aJvmIsChosenByItsName() {
    String other = line(Jdk.current().command(List.of(), PageWalk.class, "1", "0"));
    assertThat(jpages(CHECK + " --jvm brief", script(good, other)).exited(0).out())
        .containsPattern("Brief" + HUGE + "yes: PASS .*\n.*PageWalk +0% +not judged");
    assertThat(jpages(CHECK + " --jvm Shop", script(good)).exited(3).out())
        .contains("no JVM has the pid or name 'Shop'", "Brief");
  }

  @Test
  void whatTheScriptLeavesRunningIsNamedAndRunsOn() {
    Path work = Stage.directory();
    Path log = work.resolve("log");
    List<String> command =
        script(
            line(brief(Jdk.current(), 600_000, 0)) + " >" + log + " 2>&1 &",
            "echo daemon $!",
            "until grep -qs 'to standard error' " + log + "; do sleep 0.05; done",
            good);
    ProcessBuilder check = Jpages.command(List.of(), Commands.arguments(CHECK, command));
    check.environment().put("JPAGES_JAVA_OPTIONS", "-Djava.io.tmpdir=" + work);
    Run run = Run.of(check, "");
    long daemon = Long.parseLong(run.out().replaceAll("(?s)daemon (\\d+).*", "$1"));
    try {
      assertThat(run.exited(0).out()).containsPattern(daemon + " .*not judged .*still ran");
      assertThat(Processes.hasEnded(daemon)).isFalse();
    } finally {
      ProcessHandle.of(daemon).ifPresent(ProcessHandle::destroy);
    }
    Child.await("its end", () -> Processes.hasEnded(daemon));
    assertThat(Proc.read(log)).doesNotContainIgnoringCase("warning");
  }
}
