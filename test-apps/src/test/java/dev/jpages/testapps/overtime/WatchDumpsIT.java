package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.memory.Mallocs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** {@code watch --out}, and what the other commands make of its dumps. */
class WatchDumpsIT {
  private final Dumps dumps = new Dumps();
  private final String directory = dumps.directory().toString();

  private String[] watch(Target target, String... options) {
    return Stream.concat(
            Stream.of("watch", target.id(), "--interval", "200ms", "--out", directory),
            Stream.of(options))
        .toArray(String[]::new);
  }

  @JvmTest(
      jdk = {8, 25},
      main = Mallocs.class,
      flags = "-Xint",
      args = {})
  void aLeakIsThePartThatGrowsInEveryView(Target target) {
    Needs.outsideAccess();
    try (Child watch = Jpages.start(watch(target))) {
      dumps.awaitMore(1);
      target.ask("hold 2 32 60000 1");
      dumps.awaitMore(3);
      watch.signal("TERM");
      assertThat(watch.awaitEnd().out()).containsPattern("native/malloc-arenas \\+6\\d MiB");
    }
    assertThat(dumps.reports())
        .allMatch(dump -> dump.text("/source/dump/intervalMillis").equals("200"));

    JsonNode areas = Jpages.run("diff", directory, "--format", "json").json().path("areas");
    assertThat(areas)
        .filteredOn(area -> area.path("name").asText().equals("native/malloc-arenas"))
        .singleElement()
        .satisfies(
            part ->
                assertThat(
                        part.at("/after/residentBytes").asLong()
                            - part.at("/before/residentBytes").asLong())
                    .isCloseTo(64 << 20, withinPercentage(10)));
    assertThat(Jpages.run("report", "--from", directory, "--format", "html").succeeded().out())
        .contains("mover\" data-growth=\"native/malloc-arenas\"");
  }

  @JvmTest(once = true)
  void keepsTheNewestAndNoFileOfAnother(Target target) throws IOException {
    Path other = Files.createDirectory(dumps.directory()).resolve("jpages-1-earlier.json");
    Files.writeString(other, "{}");
    List<String> lines =
        Jpages.run(watch(target, "--count", "4", "--keep", "2")).succeeded().out().lines().toList();
    assertThat(dumps.reports())
        .extracting(dump -> dump.text("/takenAt"))
        .isEqualTo(lines.subList(2, 4).stream().map(line -> line.split(" ", 2)[0]).toList());
    assertThat(Proc.list(dumps.directory())).hasSize(3).contains(other.getFileName().toString());
  }

  @JvmTest(once = true)
  void goesOnWhileItCannotWriteAndThenSaysWhatIsMissing(Target target) throws IOException {
    Path link = dumps.directory();
    Path place = Stage.directory();
    Files.createSymbolicLink(link, place);
    try (Child watch = Jpages.start(watch(target))) {
      dumps.awaitMore(1);
      Path away = Files.move(place, place.resolveSibling(place.getFileName() + "-away"));
      int lines = watch.linesAfter("").size();
      Child.await("three more samples", () -> watch.linesAfter("").size() >= lines + 3);
      Files.move(away, place);
      dumps.awaitMore(1);
      target.endInput();
      assertThat(watch.awaitEnd().succeeded().err()).containsOnlyOnce("no dump for now");
    }
    assertThat(dumps.reports())
        .filteredOn(dump -> dump.json().at("/source/dump/skipped").asLong() >= 2)
        .singleElement()
        .satisfies(dump -> assertThat(dump.notes()).contains("skipped before this one"));
  }

  @JvmTest(once = true)
  void refusesAPlaceThatCannotHoldDumps(Target target) throws IOException {
    Path file = Files.writeString(dumps.directory(), "mine");
    assertThat(Jpages.run(watch(target)).refusal(2)).contains("is not a directory");
    Run beneathAFile = Jpages.run("watch", target.id(), "--no-agent", "--out", file + "/dumps");
    assertThat(beneathAFile.refusal(2)).contains("cannot make the directory");
    assertThat(Jpages.run(watch(target, "--keep", "0")).refusal(2)).contains("1 or more");
    assertThat(Jpages.run("watch", target.id(), "--keep", "5").refusal(2)).contains("--out DIR");
    assertThat(file).hasContent("mine");
  }
}
