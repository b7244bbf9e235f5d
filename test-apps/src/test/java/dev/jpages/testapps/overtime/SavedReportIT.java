package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Saved reports, as people keep them. */
class SavedReportIT {
  private static Path saved;
  private static String json;

  @BeforeAll
  static void save() throws IOException {
    try (Target target = Target.idle()) {
      json =
          Jpages.run("report", target.id(), "--format", "json", "--flags", "--buffers")
              .succeeded()
              .out();
    }
    saved = Files.writeString(Stage.directory().resolve("saved.json"), json);
  }

  @Test
  void readsBackWholeFromAFileAPipeAndADirectory() {
    assertThat(Jpages.run("report", "--from", saved.toString(), "--format", "json").json())
        .isEqualTo(Json.parse(json));
    assertThat(
            Run.of(Jpages.command(List.of(), "report", "--from", "-", "--format", "json"), json)
                .json())
        .isEqualTo(Json.parse(json));
    assertThat(Jpages.run("report", "--from", saved.getParent().toString()).succeeded().out())
        .startsWith("Heap: ");
    assertThat(Jpages.run("diff", saved.toString(), saved.toString()).succeeded().out())
        .contains("Nothing has changed");
  }

  @Test
  void aCutOffFileAndANewerSchemaExitWithTwoAndSayWhich() throws IOException {
    Path file = Stage.directory().resolve("bad.json");
    assertThat(
            Jpages.run(
                    "check", "--from", Files.writeString(file, json.substring(0, 2000)).toString())
                .refusal(2))
        .contains("bad.json is cut off");
    assertThat(
            Jpages.run(
                    "diff",
                    saved.toString(),
                    Files.writeString(
                            file, json.replace("\"schemaVersion\": 1", "\"schemaVersion\": 2"))
                        .toString())
                .refusal(2))
        .contains("schema version 2", "upgrade");
    assertThat(Jpages.run("report", "--from", "/dev/zero").refusal(2)).contains("limit of 16 MiB");
  }

  @Test
  void diffNamesFlagsAndHostSettings() throws IOException {
    String changed =
        json.replace("\"AlwaysPreTouch\": false", "\"AlwaysPreTouch\": true")
            .replaceAll("\"swappiness\": \\d+", "\"swappiness\": 199")
            .replaceAll("\"freeBytes\": \\d+", "\"freeBytes\": 1");
    Path file = Files.writeString(Stage.directory().resolve("changed.json"), changed);
    assertThat(Jpages.run("diff", saved.toString(), file.toString()).succeeded().out())
        .containsPattern("flags.AlwaysPreTouch +false +true")
        .containsPattern("vm.swappiness +\\d+ +199")
        .doesNotContain("freeBytes");
  }

  private static String later(String report) {
    return report.replaceFirst("\"takenAt\": \"\\d+", "\"takenAt\": \"2999");
  }

  @Test
  void diffReadsBothReportsFromOnePipe() {
    String log =
        "starting\n"
            + json
            + later(json.replace("\"AlwaysPreTouch\": false", "\"AlwaysPreTouch\": true"));
    assertThat(Run.of(Jpages.command(List.of(), "diff", "-", "-"), log).succeeded().out())
        .containsPattern("AlwaysPreTouch +false\\D+true");
    assertThat(Run.of(Jpages.command(List.of(), "diff", "-", "-"), json).refusal(2))
        .contains("standard input is the only report");
  }

  @Test
  void aSharedDirectoryNamesItsJvmsAndOneCanBeChosen() throws IOException {
    Path dumps = Stage.directory();
    Files.writeString(dumps.resolve("jpages-1-2026.json"), json);
    Files.writeString(
        dumps.resolve("jpages-2-2999.json"),
        later(json.replaceFirst("\"main\": \".*\"", "\"main\": \"JCmd\"")));
    Run latest = Jpages.run("report", "--from", dumps.toString()).succeeded();
    assertThat(latest.out()).contains("JCmd");
    assertThat(latest.err()).contains("--jvm", "Idle, pid");

    Path page = dumps.resolve("idle.HTML");
    assertThat(
            Jpages.run(
                    "report", "--from", dumps.toString(), "--jvm", "idle", "--out", page.toString())
                .succeeded()
                .err())
        .isEmpty();
    assertThat(Files.readString(page))
        .startsWith("<!DOCTYPE html>")
        .contains("Idle, pid")
        .doesNotContain("JCmd");
    assertThat(Jpages.run("report", "--from", dumps.toString(), "--jvm", "kafka").exited(2).err())
        .contains("'kafka'", "JCmd, pid", "Idle, pid");
  }
}
