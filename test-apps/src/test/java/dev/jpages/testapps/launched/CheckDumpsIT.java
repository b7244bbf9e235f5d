package dev.jpages.testapps.launched;

import static dev.jpages.testapps.launched.Commands.THP;
import static dev.jpages.testapps.launched.Commands.brief;
import static dev.jpages.testapps.launched.Commands.unwrapped;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code check --from} says what it judged, and does not pass on the wrong dump. */
class CheckDumpsIT {
  private final Path dumps = Stage.directory();
  private final String agent = "-javaagent:" + Stage.AGENT_JAR + "=out=" + dumps;

  private Run check(String... options) {
    return Jpages.run(
        Stream.concat(Stream.of("check", "--from", dumps.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private List<String> names() {
    return Proc.list(dumps).stream().filter(name -> name.matches("jpages-.*\\.json")).toList();
  }

  @Test
  void theNewestOfTwoJvmsIsJudgedAndTheOtherIsNamed() {
    Needs.thpMode("madvise");
    Run.of(brief(Jdk.current(), 0, 0, agent)).succeeded();
    String firstPid = names().get(0).split("-", 0)[1];
    Run.of(brief(Jdk.current(), 0, 0, agent, THP)).succeeded();
    String origin = " +\\S*jpages-\\d+-\\S+\\.json, taken \\S+Z, \\d+ \\w+ ago";
    assertThat(check("--min-huge", "50").exited(0).out())
        .containsPattern(firstPid + " .*Brief +0% +not judged" + origin)
        .containsPattern("Brief +(9\\d|100)% +yes: PASS" + origin);
    check("--min-huge", "50", "--all-jvms").exited(1);
    check("--min-huge", "50", "--jvm", firstPid).exited(1);
  }

  @Test
  void lastWeeksDumpShowsItsAgeAndMaxAgeRefusesIt() throws IOException {
    Run.of(brief(Jdk.current(), 0, 0, agent)).succeeded();
    check("--min-resident", "1m", "--max-age", "1h").exited(0);
    for (String name : names()) {
      String json = Proc.read(dumps.resolve(name));
      String takenAt = json.replaceAll("(?s).*\"takenAt\" ?: ?\"([^\"]+)\".*", "$1");
      Instant lastWeek = Instant.parse(takenAt).minus(Duration.ofDays(7));
      Files.writeString(dumps.resolve(name), json.replace(takenAt, lastWeek.toString()));
    }
    assertThat(unwrapped(check("--min-resident", "1m").exited(0).out()))
        .contains(".json, taken ", "7 days ago");
    assertThat(check("--min-resident", "1m", "--max-age", "1h").refusal(3))
        .contains("7 days ago", "--max-age");
  }

  @Test
  void aJvmThatLeftOnlyItsStartDumpIsNotMeasured() {
    try (Target target = Target.idle(agent)) {
      Child.await("its start dump", () -> !names().isEmpty());
      target.signal("KILL");
      target.awaitEnd();
    }
    assertThat(check("--min-resident", "1k").refusal(3)).contains("only its start dump");
  }
}
