package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.LateChoices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent fixes no setting that the application has yet to choose. */
class LateChoicesIT {
  private static final Path ALLOWED =
      Stage.CHECKOUT.resolve("test-apps/src/test/resources/initialised-classes.txt");

  // A class without a static initialiser has "(no method)" after its name.
  private static final Pattern INITIALISED =
      Pattern.compile("Initializing '((?:java|javax|jdk|sun|com/sun)/[^'+]*)' \\(0x");

  @ParameterizedTest
  @CsvSource({"17, true", "17, false", "21, true", "25, true", "25, false"})
  void itInitialisesOnlyListedClassesAndLateSettingsHold(int feature, boolean atStartUp) {
    Path work = Stage.directory();
    Path log = work.resolve("classes.log");
    Path dumps = work.resolve("dumps");
    List<String> flags = new ArrayList<>(List.of("-Xlog:class+init=info:file=" + log));
    Set<String> ofTheProgram;
    String choices;
    try (Target control = start(feature, flags)) {
      ofTheProgram = initialised(log);
      choices = control.ask("");
    }
    if (atStartUp) {
      flags.add("-javaagent:" + Stage.AGENT_JAR + "=interval=100ms,keep=2,out=" + dumps);
    }

    try (Target target = start(feature, flags)) {
      Child.await("a dump", () -> !atStartUp || Proc.list(dumps).size() > 1);
      target.report("--agent");
      target.report("--sampler", "agent", "--buffers", "--files");
      Set<String> added = initialised(log);
      added.removeAll(ofTheProgram);
      assertThat(added).as("the log's classes").isNotEmpty();
      added.removeIf(LateChoicesIT::isListed);

      assertThat(added)
          .as(
              "classes that %s does not list; add one only if its initialiser reads no setting",
              ALLOWED.getFileName())
          .isEmpty();
      assertThat(target.ask(""))
          .isEqualTo(choices)
          .startsWith("IPv4")
          .endsWith("Pacific/Chatham 7");
    }
  }

  private static Target start(int feature, List<String> flags) {
    return Target.start(List.of(), Jdk.of(feature), flags, LateChoices.class);
  }

  private static boolean isListed(String name) {
    return Proc.read(ALLOWED)
        .lines()
        .anyMatch(line -> line.equals(name) || (line.endsWith(".") && name.startsWith(line)));
  }

  private static Set<String> initialised(Path log) {
    return INITIALISED
        .matcher(Proc.read(log))
        .results()
        .map(match -> match.group(1).replace('/', '.'))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
