package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Pools;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A report from outside on a heap that moves may say less, but nothing false. */
class MovingHeapIT {
  private static final long LIVE_BYTES = 32 << 20;

  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvSource({"17, -XX:+UseG1GC", "25, -XX:+UseZGC"})
  void givesNoWrongExactFigure(int jdk, String flags) {
    assertNothingFalse(jdk, flags, 15);
  }

  @Tag("slow")
  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvSource({
    "8, -XX:+UseParallelGC",
    "11, -XX:+UseConcMarkSweepGC",
    "17, -XX:+UseG1GC",
    "17, -XX:+UseZGC",
    "21, -XX:+UseShenandoahGC",
    "21, -XX:+UseZGC -XX:+ZGenerational",
    "25, -XX:+UseSerialGC -XX:+UseCompactObjectHeaders",
    "25, -XX:+UseZGC"
  })
  void twoHundredReportsGiveNoWrongExactFigure(int jdk, String flags) {
    int exact = assertNothingFalse(jdk, flags, 200);
    System.out.println("JDK " + jdk + " " + flags + ": " + exact + " of 200 were exact");
    assertThat(exact).isGreaterThan(100);
  }

  /** Returns how many of the reports were exact. */
  private static int assertNothingFalse(int jdk, String flags, int reports) {
    Needs.outsideAccess();
    List<String> words = List.of(("-XX:-PrintWarnings -Xms256m " + flags).split(" "));
    try (Target target = Target.start(List.of(), Jdk.of(jdk), words, Pools.class, "2000")) {
      JsonNode kept = Json.parse(target.ask("churn"));
      List<String> lines =
          Jpages.run(
                  "watch",
                  target.id(),
                  "--no-agent",
                  "--format=json",
                  "--interval=100ms",
                  "--count=" + reports)
              .succeeded()
              .out()
              .lines()
              .toList();
      assertThat(lines).hasSize(reports);
      int exact = 0;
      for (String line : lines) {
        JsonReport report = new JsonReport(Json.parse(line));
        assertHeapUse(report);
        exact += assertBuffers(report, kept) ? 1 : 0;
      }
      assertThat(exact).as("exact reports").isPositive();
      return exact;
    }
  }

  private static void assertHeapUse(JsonReport report) {
    if (report.heap().hasNonNull("usedBytes")) {
      assertThat(report.heap("usedBytes")).isBetween(LIVE_BYTES, report.heap("reservedBytes"));
    } else {
      assertThat(report.heap().at("/unknown/usedBytes").asText()).isNotEmpty();
    }
  }

  /** Whether the direct buffers were given as exact. */
  private static boolean assertBuffers(JsonReport report, JsonNode kept) {
    JsonNode mapped = report.area("mapped-buffers");
    long mappedBytes = mapped.path("reservedBytes").asLong();
    assertThat(mappedBytes).isLessThanOrEqualTo(kept.path("mappedBytes").asLong());
    if (isExact(mapped)) {
      assertThat(mappedBytes).isEqualTo(kept.path("mappedBytes").asLong());
    }
    JsonNode direct = report.area("direct-buffers");
    if (!isExact(direct)) {
      return false;
    }
    // Every kept buffer is there once, and the rest are all of the one passing size.
    long passing = direct.path("count").asLong() - kept.path("directCount").asLong();
    assertThat(passing).isNotNegative();
    assertThat(direct.path("reservedBytes").asLong())
        .isEqualTo(kept.path("directBytes").asLong() + passing * Pools.PASSING_BYTES);
    return true;
  }

  private static boolean isExact(JsonNode area) {
    return area.hasNonNull("reservedBytes")
        && area.at("/lowerBounds/residentBytes").isMissingNode();
  }
}
