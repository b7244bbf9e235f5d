package dev.jpages.testapps.launched;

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
import dev.jpages.testapps.targets.Idle;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Under {@code check --} a program behaves as it does alone, and is measured. */
class UnchangedProgramIT {
  private static final String CHECK = "check --min-resident 1k";
  // Makes the check want the agent, wherever it can be loaded.
  private static final String CHECK_BUFFERS = CHECK + " --max-swapped direct-buffers=1t";
  private static final String HELD = "last sampled from outside, 0 ms before it ended";
  private static final String OWN_LOADER =
      "-Djava.system.class.loader=" + Configured.OwnLoader.class.getName();

  @BeforeEach
  void needsToReadFromOutside() {
    Needs.outsideAccess();
  }

  private static List<String> configured(Jdk jdk, int millis, String... flags) {
    return jdk.command(List.of(flags), Configured.class, Integer.toString(millis));
  }

  /** Asserts that it prints the same as alone, and that its heap is judged. Returns the output. */
  private static String runsAsAlone(String check, List<String> command) {
    Run alone = Run.of(command).succeeded();
    Run checked = jpages(check, command);
    assertThat(checked.out())
        .startsWith(alone.out())
        .containsPattern("PASS +--min-resident 1k")
        .doesNotContain("FAIL");
    assertThat(checked.err().replaceFirst("Picked up JAVA_TOOL_OPTIONS: .*\n", ""))
        .isEqualTo(alone.err());
    return checked.out();
  }

  @ParameterizedTest
  @ValueSource(strings = {CHECK, CHECK + " --agent"})
  void propertiesThatMainSetsLateAreHonoured(String check) {
    assertThat(runsAsAlone(check, configured(Jdk.current(), 1500))).contains("program: DRBG");
  }

  @Test
  void anOwnSystemClassLoaderRunsAlsoBehindAScript() {
    List<String> command = configured(Jdk.current(), 0, OWN_LOADER);
    assertThat(runsAsAlone(CHECK_BUFFERS, command)).contains("OwnLoader", HELD);
    assertThat(runsAsAlone(CHECK_BUFFERS, script(line(command)))).contains("OwnLoader", HELD);
    assertThat(jpages("check --agent", command).refusal(3)).contains("java.system.class.loader");
  }

  @Test
  void aRuntimeWithoutJavaInstrumentRuns() {
    List<String> command = configured(Jdk.current(), 0, "--limit-modules", "java.base");
    assertThat(runsAsAlone(CHECK_BUFFERS, command)).contains(HELD);
  }

  @Test
  void anAotCacheIsUsed() {
    Jdk jdk = Jdk.of(25);
    Path cache = Stage.directory().resolve("app.aot");
    Run.of(configured(jdk, 0, "-XX:AOTCacheOutput=" + cache)).succeeded();
    // In this mode the JVM stops rather than go on without its cache.
    List<String> command = configured(jdk, 0, "-XX:AOTMode=on", "-XX:AOTCache=" + cache);
    assertThat(runsAsAlone(CHECK_BUFFERS, command)).contains(HELD);
    assertThat(runsAsAlone(CHECK_BUFFERS, script(line(command)))).contains(HELD);
  }

  @Test
  void aJvmThatCannotBeHeldIsSampledUntilItEndsAndTheAgeIsTold() {
    List<String> command = configured(Jdk.current(), 8000, OWN_LOADER, "-XX:-UsePerfData");
    assertThat(jpages(CHECK, command).exited(0).out())
        .contains("OwnLoader")
        .containsPattern("last sampled from outside, \\d+ ms before it ended\n");
  }

  @Test
  void itsOwnPerfDataFileIsStillWritten() {
    Path file = Stage.directory().resolve("perf");
    jpages(CHECK, configured(Jdk.current(), 0, "-XX:PerfDataSaveFile=" + file)).exited(0);
    assertThat(file).isNotEmptyFile();
  }

  @Test
  void nothingIsLeftInTheTemporaryDirectory() {
    Path tmp = Stage.directory().resolve("a b");
    tmp.toFile().mkdir();
    List<String> command = script(line(configured(Jdk.current(), 0)));
    ProcessBuilder check = Jpages.command(List.of(), Commands.arguments(CHECK, command));
    // The launcher splits its own variable at spaces.
    Path options = tmp.resolveSibling("options");
    Run.of("sh", "-c", "echo \"'-Djava.io.tmpdir=$0'\" > $1", tmp.toString(), options.toString());
    check.environment().put("JPAGES_JAVA_OPTIONS", "@" + options);
    Run run = Run.of(check, "").exited(0);
    assertThat(run.err()).contains(tmp.toString());
    assertThat(run.out()).contains(HELD);
    assertThat(Proc.list(tmp)).isEmpty();
  }

  @Test
  void aProgramIsNotHeldByACheckThatWasKilled() {
    List<String> command = Jdk.current().command(List.of(), Idle.class, "0");
    ProcessBuilder builder = Jpages.command(List.of(), Commands.arguments(CHECK, command));
    builder.environment().put("JPAGES_JAVA_OPTIONS", "-Djava.io.tmpdir=" + Stage.directory());
    try (Child check = new Child(builder)) {
      check.awaitLine("ready");
      ProcessHandle program =
          ProcessHandle.of(check.pid()).orElseThrow().children().findFirst().orElseThrow();
      check.signal("KILL");
      check.awaitEnd();
      program.destroy();
      Child.await("the program's end", () -> Processes.hasEnded(program.pid()));
    }
  }
}
