package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input gets one line and its exit code, and costs nothing. */
class BadInputIT {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                    | name a command
          1234                                  | jpages report 1234
          frobnicate                            | is not a command
          report                                | TARGET or --from
          report 1 --colour                     | '--colour'
          report 1 --format xml                 | table, json
          report 1 --evidence guess             | auto, pagemap-scan, kpageflags, smaps
          report 1 --timeout soon               | 30s
          report 1 --agent --no-agent           | contradicts
          report 1 --no-agent --sampler agent   | contradicts
          report 0                              | is not a pid
          report 99999999999999999999           | is not a pid
          report 1 --out /no/such/place.json    | no directory /no/such
          report 1 --out /                      | is a directory
          report --from /no/such/file.json      | No such file
          watch 1 --count 0                     | 1 or more
          check 1 --min-huge 0.9                | write 90% if it is a fraction, or 0.9%
          check 1 --min-huge stack=5%           | thread-stacks
          check 1 --fail-on everything          | not-advised
          check 1 --after 5s                    | --wait
          check -- /no/such/java                | cannot run
          chekc 1                               | did you mean `jpages check`?
          check java -Xmx1g Main                | jpages check -- java ...
          check mvn test                        | jpages check -- mvn ...
          check 1 --max-age 1h                  | --from
          trial java -jar app.jar               | jpages trial -- java ...
          trial --runs 1 -- true                | 2 to 1000
          trial --arm fast -- true              | NAME=FLAGS
          trial --metric ( -- true              | no regular expression
          diff                                  | 'A'
          diff one.json                         | one.json cannot be read
          """)
  void wrongUsageExitsWithTwo(String arguments, String advice) {
    assertThat(Jpages.run(arguments.isEmpty() ? new String[0] : arguments.split(" ")).refusal(2))
        .contains(advice);
  }

  @ParameterizedTest
  @CsvSource({
    "lib/jpages-agent.jar, jpages check -- java -jar lib/jpages-agent.jar",
    "bin/jpages, jpages check -- bin/jpages",
    "./apps, --from ./apps"
  })
  void aFileGivenAsATargetGetsAHint(String file, String advice) {
    assertThat(Jpages.run("check", file).refusal(3)).contains(advice);
  }

  @Test
  void anOutputFileSurvivesAFailedReport() throws IOException {
    Path file = Files.writeString(Stage.directory().resolve("report.json"), "precious");
    assertThat(Jpages.run("report", "4194999", "--out", file.toString()).refusal(3))
        .contains("there is no process 4194999");
    assertThat(file).hasContent("precious");
    assertThat(Proc.list(file.getParent())).containsExactly("report.json");
  }

  @JvmTest(once = true)
  void anOutputFileSurvivesAFullDisk(Target target) {
    Path disk = Stage.directory();
    String script =
        "mount -t tmpfs -o size=4k none %1$s; echo precious > %1$s/r; \"$@\" || echo $?; cat %1$s/r; ls -A %1$s; exit"
            .formatted(disk);
    Run run = Jpages.run(Namespaces.after(script), "report", target.id(), "--out", disk + "/r");
    assertThat(run.out()).isEqualTo("2\nprecious\nr\n");
    assertThat(run.err()).contains("No space left").hasLineCount(1);
  }

  @JvmTest(once = true)
  void anOutputFileIsReplacedThroughItsLinkAndKeepsItsMode(Target target) throws IOException {
    Path file =
        Files.setPosixFilePermissions(
            Files.writeString(Stage.directory().resolve("real"), "old"),
            PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(file.resolveSibling("link"), file);
    assertThat(
            Jpages.run("report", target.id(), "--format", "json", "--out", link.toString())
                .succeeded()
                .out())
        .isEmpty();
    assertThat(JsonReport.of(Files.readString(file)).text("/jvm/pid")).isEqualTo(target.id());
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void helpNamesEveryCommandAndEachHasItsOwn() {
    String help = Jpages.run("--help").succeeded().out();
    for (String command :
        "demo list report check trial watch diff pages probe host collapse serve".split(" ", 0)) {
      assertThat(help).containsPattern("(?m)^  " + command + " ");
      assertThat(Jpages.run(command, "--help").succeeded().out())
          .startsWith("Usage: jpages " + command);
    }
    assertThat(Jpages.run("--version").succeeded().out())
        .matches("jpages \\d+\\.\\d+\\.\\d+\\S*\n");
  }
}
