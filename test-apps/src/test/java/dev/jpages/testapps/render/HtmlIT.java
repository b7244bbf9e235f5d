package dev.jpages.testapps.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The HTML report in a real browser. */
class HtmlIT {
  private static Browser browser;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() throws IOException {
    if (browser != null) {
      browser.close();
    }
  }

  private static Path page(String... arguments) {
    Path page = Stage.directory().resolve("report.html");
    Jpages.run(
            Stream.concat(
                    Stream.of("report", "--format", "html", "--out", page.toString()),
                    Stream.of(arguments))
                .toArray(String[]::new))
        .succeeded();
    return page;
  }

  private static void assertQuiet(Path page) {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests()).containsExactly(page.toUri().toString());
  }

  @Test
  void theBrowserNoticesErrorsAndRequests() throws IOException {
    browser.open(
        Files.writeString(
            Stage.directory().resolve("bad.html"), "<img src=missing.png><script>boom()</script>"),
        800,
        "light");
    assertThat(browser.complaints().toString()).contains("boom");
    assertThat(browser.requests()).anyMatch(url -> url.endsWith("missing.png"));
  }

  @JvmTest(
      once = true,
      flags = {"-XX:+UseG1GC", "-Xms128m", "-XX:+UseTransparentHugePages"})
  void showsTheFiguresOfTheJsonInLightAndDarkAndOnAPhone(Target target) throws IOException {
    target.ask("gc");
    JsonReport report = target.report("--buffers");
    Path page =
        page(
            "--from",
            Files.writeString(Stage.directory().resolve("report.json"), report.json().toString())
                .toString());
    browser.open(page, 1200, "light");
    for (JsonNode area : report.json().path("areas")) {
      String name = area.path("name").asText();
      for (String field : List.of("committedBytes", "residentBytes", "swappedBytes", "hugeBytes")) {
        String cell = "tr[data-area=" + name + "] [data-field=" + field + "]";
        assertThat(browser.all(cell, "dataset.bytes"))
            .as(cell)
            .containsExactly(area.path(field).asText("absent"));
        if (area.path(field).isNumber()) {
          assertThat(bytesOf(browser.all(cell, "innerText").get(0)))
              .as(cell)
              .isCloseTo(area.path(field).asDouble(), withinPercentage(5));
        }
      }
      assertThat(String.join(" ", browser.all("figure[data-area=" + name + "] i", "classList[0]")))
          .isEqualTo(
              String.join("", area.findValuesAsText("cells"))
                  .chars()
                  .mapToObj(
                      c ->
                          List.of("huge", "mid_size", "small", "swapped", "absent", "unsure")
                              .get("Hmsw.?".indexOf(c)))
                  .collect(Collectors.joining(" ")));
    }
    assertThat(browser.all(".total [data-field=residentBytes]", "dataset.bytes"))
        .containsExactly(report.text("/total/residentBytes"));
    assertThat(browser.all("#findings code", "innerText")).isEqualTo(report.findingIds());
    assertThat(browser.all("figure[data-area=heap] i b", "innerText")).contains("old");
    assertThat(browser.hover("figure[data-area=heap] i"))
        .startsWith(report.heap().at("/map/segments/0/start").asText())
        .endsWith("old");
    assertQuiet(page);

    String background = "getComputedStyle(document.body).backgroundColor";
    JsonNode light = browser.evaluate(background);
    browser.open(page, 360, "dark");
    assertThat(browser.evaluate(background)).isNotEqualTo(light);
    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
        .isLessThanOrEqualTo(360);
    assertQuiet(page);
  }

  private static double bytesOf(String text) {
    String[] words = text.split(" ", 2);
    return Math.scalb(Double.parseDouble(words[0]), 10 * "BKMG".indexOf(words[1].charAt(0)));
  }

  @Test
  void showsMarkupInATargetsNameAsText() throws IOException {
    String name = "\"'><img src=x onerror=alert(1)><script>alert(2)&amp;<!--.jar";
    try (Target target = NamedJar.start(name)) {
      Path page = page(target.id());
      browser.open(page, 1200, "light");
      assertThat(browser.all("#identity, title", "textContent"))
          .hasSize(2)
          .allMatch(text -> text.contains(name));
      assertThat(browser.all("img, script", "tagName")).containsExactly("SCRIPT");
      assertQuiet(page);
    }
  }

  @Test
  void drawsATimelineOfTheAgentsDumps() throws IOException {
    Path dumps = Stage.directory();
    try (Target target =
        Target.idle("-javaagent:" + Stage.AGENT_JAR + "=out=" + dumps + ",interval=1s")) {
      Child.await(
          "a dump", () -> Proc.list(dumps).stream().anyMatch(name -> name.startsWith("jpages-")));
      target.send("exit 0");
      target.awaitEnd();
    }
    List<String> times =
        Proc.list(dumps).stream()
            .map(name -> Json.parse(Proc.read(dumps.resolve(name))).path("takenAt").asText())
            .toList();
    Path page = page("--from", dumps.toString());
    browser.open(page, 1200, "light");
    assertThat(browser.all("#timeline tbody th", "textContent"))
        .hasSizeGreaterThan(1)
        .isEqualTo(times);
    assertThat(browser.hover(".plot rect")).startsWith(times.get(0)).contains("Heap: ");
    assertQuiet(page);
  }
}
