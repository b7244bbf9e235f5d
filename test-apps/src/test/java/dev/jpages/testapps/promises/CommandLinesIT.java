package dev.jpages.testapps.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Scripts that were written for a release keep working. */
class CommandLinesIT {
  private static Target target;

  @BeforeAll
  static void startTarget() {
    Needs.outsideAccess();
    // With compressed pointers, a heap of 256 MiB begins at 0xf0000000.
    target = Target.idle("-XX:+UseG1GC", "-Xms256m");
  }

  @AfterAll
  static void stopTarget() {
    if (target != null) {
      target.close();
    }
  }

  static List<String> commandLines() {
    return Released.lines("command-lines.txt");
  }

  @ParameterizedTest
  @MethodSource("commandLines")
  void exitsAsReleased(String line) {
    Map<String, String> values =
        Map.of(
            "PID", target.id(),
            "SAVED", Released.report("agent.json").toString(),
            "DUMPS", Released.report("dumps").toString(),
            "OUT", Stage.directory().resolve("out").toString());
    String[] words = line.split(" ");
    String[] arguments =
        Stream.of(words)
            .skip(1)
            .map(word -> values.getOrDefault(word, word))
            .toArray(String[]::new);

    Jpages.run(arguments).exited(Integer.parseInt(words[0]));
  }

  @Test
  void theAgentTakesEveryReleasedOption() {
    Path dumps = Stage.directory();
    String options = "out=" + dumps + ",interval=60s,keep=1,cpu=5%,jfr=true";
    try (Target dumping = Target.idle("-javaagent:" + Stage.AGENT_JAR + "=" + options)) {
      dumping.send("exit 0");
      assertThat(dumping.awaitEnd().succeeded().err()).isEmpty();
      assertThat(Proc.list(dumps)).singleElement().asString().startsWith("jpages-" + dumping.id());
    }
    JsonReport dump = JsonReport.of(Proc.read(dumps.resolve(Proc.list(dumps).get(0))));
    assertThat(dump.heap("residentBytes")).isPositive();
  }
}
