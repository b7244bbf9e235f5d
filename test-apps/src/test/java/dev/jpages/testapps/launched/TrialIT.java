package dev.jpages.testapps.launched;

import static dev.jpages.testapps.launched.Commands.THP;
import static dev.jpages.testapps.launched.Commands.brief;
import static dev.jpages.testapps.launched.Commands.jpages;
import static dev.jpages.testapps.launched.Commands.line;
import static dev.jpages.testapps.launched.Commands.script;
import static dev.jpages.testapps.launched.Commands.unwrapped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Users;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code trial} on real programs. Only the slow tests depend on a clock. */
class TrialIT {
  private final List<String> program = brief(Jdk.current(), 0, 0);
  private final Path work = Stage.directory();

  @BeforeEach
  void needsThp() {
    Needs.thpMode("madvise", "always");
    Needs.outsideAccess();
  }

  private static JsonNode effect(JsonNode trial, String arm, String measure) {
    return trial
        .get("effects")
        .valueStream()
        .filter(each -> each.get("arm").asText().equals(arm))
        .filter(each -> each.get("measure").asText().equals(measure))
        .findFirst()
        .orElseThrow();
  }

  /** A script that prints a score of 300 in the THP arm, and else 200. */
  private List<String> scoring() {
    return script(
        line(program),
        "case $_JAVA_OPTIONS in *+UseTrans*) echo score=300;; *) echo score=200;; esac");
  }

  /** A script that does something else in place of the run with this number, from 1. */
  private List<String> atRun(int number, String instead) {
    Path count = work.resolve("count");
    return script(
        "echo >> " + count,
        "if [ $(wc -l < %s) = %d ]; then %s; fi".formatted(count, number, instead),
        line(program));
  }

  @Test
  void eachArmGetsItsPagesInAlternatingOrderWhateverTheCommandAsks() {
    List<String> command = brief(Jdk.of(11), 0, 0, THP);
    JsonNode trial =
        Jpages.run(Users.ordinary(), Commands.arguments("trial --runs 3 --format json", command))
            .json();
    assertThat(trial.get("runs").findValuesAsText("arm"))
        .containsExactly("small", "thp", "thp", "small", "thp", "small");
    assertThat(trial.at("/arms/0/hugeShare").asDouble()).isZero();
    assertThat(trial.at("/arms/1/hugeShare").asDouble()).isGreaterThan(0.9);
    assertThat(trial.get("effects").findValuesAsText("measure"))
        .containsExactly("wallSeconds", "cpuSeconds", "pageFaults", "peakResidentBytes");
    // The heap is 16,384 small pages, each of which is touched.
    assertThat(trial.at("/runs/0/pageFaults").asLong() - trial.at("/runs/1/pageFaults").asLong())
        .isBetween(14_000L, 22_000L);
    assertThat(trial.at("/runs/0/peakResidentBytes").asLong()).isBetween(64L << 20, 160L << 20);
    assertThat(effect(trial, "thp", "pageFaults").get("high").asDouble()).isLessThan(0.8);
  }

  @Test
  void minGainJudgesTheMetricOfAScript() {
    String trial = "trial --runs 2 --metric score=(\\d+) --min-gain 40%";
    assertThat(jpages(trial + " --higher-is-better", scoring()).exited(0).out())
        .startsWith("THP: 50% higher metric (50 to 50%)")
        .containsPattern("metric +200 +300 +1.50")
        .contains("PASS --min-gain 40%");
    JsonNode failed = Json.parse(jpages(trial + " --format json", scoring()).exited(1).out());
    assertThat(effect(failed, "thp", "metric").get("ratio").asDouble())
        .isCloseTo(1.5, within(1e-9));
    assertThat(failed.get("minGainHolds").asBoolean(true)).isFalse();
  }

  @Test
  void thePagePlotsEachRunOfEachArm() {
    Path page = work.resolve("trial.html");
    Run run = jpages("trial --runs 2 --arm own=-Xss2m --out " + page, program).exited(0);
    assertThat(run.err()).contains("warm-up: own", "run 2 of 2: thp", "\nTHP: ", "\nown: ");
    // Three arms, two runs, four measures.
    assertThat(Proc.read(page).split("<circle", -1)).hasSize(3 * 2 * 4 + 1);
    assertThat(Proc.read(page)).contains("own, run 2: ");
  }

  @Test
  void zgcIsRefusedWhereSharedMemoryGetsNoHugePages() {
    assumeTrue(Needs.mode("shmem_enabled").equals("never"), "needs shmem_enabled=never");
    List<String> command = Jdk.current().command(List.of("-XX:+UseZGC"), PageWalk.class, "16", "0");
    Run run = jpages("trial --min-gain 5%", command).exited(3);
    assertThat(unwrapped(run.out()))
        .contains("did not get transparent huge pages", "shmem-thp-disabled");
    assertThat(run.err()).isEqualTo("jpages: warm-up: thp\n");
  }

  @Test
  void aRunThatCannotBeVerifiedStopsIt() {
    assertThat(unwrapped(jpages("trial", List.of("true")).exited(3).out())).contains("no JVM");
    assertThat(unwrapped(jpages("trial --metric nothing", program).exited(3).out()))
        .contains("matches no line", "| to standard output");
  }

  @Test
  void aFailedRunLeavesNoProcessAndKeepsTheRunsSoFar() {
    Path pid = work.resolve("pid");
    String failure = "sleep 600 & echo $! > " + pid + "; echo broken; exit 7";
    Run run = jpages("trial --format json", atRun(7, failure)).exited(3);
    JsonNode trial = Json.parse(run.out());
    assertThat(trial.get("runs")).hasSize(4);
    assertThat(trial.get("effects")).hasSize(4);
    assertThat(trial.get("stopped").asText()).contains("exited with code 7");
    assertThat(run.err()).contains("| broken");
    assertThat(Processes.hasEnded(Long.parseLong(Proc.read(pid).strip()))).isTrue();
  }

  @Test
  void aSignalLeavesNoProcessAndKeepsTheRunsSoFar() {
    Path pid = work.resolve("pid");
    Path out = work.resolve("trial.json");
    Path tmp = Stage.directory();
    String endless = line(brief(Jdk.current(), 600_000, 0)) + " & echo $! > " + pid + "; wait";
    ProcessBuilder builder =
        Jpages.command(List.of(), Commands.arguments("trial --out " + out, atRun(5, endless)));
    builder.environment().put("JPAGES_JAVA_OPTIONS", "-Djava.io.tmpdir=" + tmp);
    try (Child trial = new Child(builder)) {
      Child.await("the fifth run", () -> pid.toFile().length() > 0);
      // The JVM treats it as it does Ctrl-C, which a background job's children ignore.
      trial.signal("TERM");
      trial.awaitEnd().exited(143);
    }
    JsonNode trial = Json.parse(Proc.read(out));
    assertThat(trial.get("runs")).hasSize(2);
    assertThat(trial.get("stopped").asText()).isEqualTo("interrupted");
    assertThat(Processes.hasEnded(Long.parseLong(Proc.read(pid).strip()))).isTrue();
    assertThat(Proc.list(tmp)).isEmpty();
  }

  @Test
  @Tag("slow")
  void findsTheGainOfAProgramThatWaitsForTheTlb() {
    List<String> flags = List.of("-Xms700m", "-Xmx700m", "-XX:+UseG1GC");
    List<String> command = Jdk.current().command(flags, PageWalk.class, "512", "3000");
    JsonNode trial = jpages("trial --runs 12 --metric (\\d+).us --format json", command).json();
    System.out.println(trial.get("summary"));
    assertThat(effect(trial, "thp", "wallSeconds").get("high").asDouble()).isLessThan(1);
    assertThat(effect(trial, "thp", "metric").get("high").asDouble()).isLessThan(1);
  }

  @Test
  @Tag("slow")
  void identicalArmsSeldomDiffer() {
    List<String> flags = List.of("-XX:+UseSerialGC", "-Xms16m", "-Xmx16m");
    List<String> command = Jdk.current().command(flags, PageWalk.class, "4", "0");
    long claims =
        IntStream.range(0, 40)
            .mapToObj(i -> jpages("trial --arm same= --format json", command).json())
            .filter(trial -> !trial.at("/summary/1").asText().startsWith("same: no difference"))
            .count();
    System.out.println("identical arms differed in " + claims + " of 40 trials");
    // Two are expected, and an honest 5% gives more than five once in seventy times.
    assertThat(claims).isLessThanOrEqualTo(5);
  }
}
