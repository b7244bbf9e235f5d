package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.internal.report.Area;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The census of a JVM's areas, and of much memory. */
class CensusIT {
  @JvmTest(
      once = true,
      flags = {"-Xms256m", "-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages"},
      variants = {"-XX:+UseG1GC", "-XX:+UseZGC"})
  void addsUpToTheResidentBytesOfEachArea(Target target) {
    Needs.admin();
    target.ask("gc");
    JsonReport report = target.report("--flags");
    for (String field : List.of("folioBytes", "shareBytes", "nodeBytes")) {
      assertThat(sum(report.heap().path(field))).as(field).isEqualTo(256L << 20);
      assertThat(sum(report.area("files").path(field)))
          .as(field)
          .isCloseTo(report.figure("files", "residentBytes"), withinPercentage(2));
    }
    assertThat(report.heap("backingBytes/pmdMapped")).isEqualTo(report.heap("hugeBytes"));
    JsonNode heap = Jpages.run("pages", target.id(), "--area", "heap", "--format", "json").json();
    assertThat(heap.path("ranges")).isEqualTo(report.heap().path("ranges"));
    assertThat(heap.at("/flags/MMAP/set").asLong()).isEqualTo(65536);
    assertThat(heap.at("/pagemapFlags/PRESENT/set").asLong()).isEqualTo(65536);
    String table = Jpages.run("report", target.id(), "--flags").succeeded().out();
    assertThat(table).contains("Census of heap: 65536 of ");
    assertThat(table.lines().filter(line -> line.matches("  [a-z]+ .*%.*")))
        .isNotEmpty()
        .allMatch(line -> line.length() <= 100);
  }

  @JvmTest(once = true)
  void takesEveryAreaOfTheReport(Target target) {
    Needs.outsideAccess();
    for (String area : Area.NAMES) {
      assertThat(
              Jpages.run("pages", target.id(), "--area", area, "--format", "json")
                  .json()
                  .path("name")
                  .asText())
          .isEqualTo(area);
    }
    assertThat(
            Jpages.run(
                    "pages", target.id(), "--area", "direct-buffers", "--no-agent", "--format=json")
                .json()
                .path("name")
                .asText())
        .isEqualTo("direct-buffers");
    target.assertUnharmed();
  }

  @Test
  void countsEightGibInAHeapOf32Mib() {
    Needs.admin();
    Needs.thpMode("madvise", "always");
    assumeTrue(
        Long.parseLong(
                Proc.read(Path.of("/proc/meminfo"))
                    .replaceAll("(?s).*MemAvailable: +(\\d+).*", "$1"))
            > 12 << 20,
        "needs 12 GiB of free memory");
    JsonNode area;
    try (Builder builder = Builder.onHost(List.of())) {
      long base = builder.reserve(8 * Builder.GIB);
      builder.build(
          base, "private 0 8g; advise 0 7g HUGEPAGE; advise 7g 1g NOHUGEPAGE; write 0 8g 4k");
      area =
          Run.of(
                  Jdk.current().tool("java"),
                  "-Xmx32m",
                  "-jar",
                  Stage.CLI_JAR.toString(),
                  "pages",
                  builder.pid,
                  Builder.range(base, 8 * Builder.GIB),
                  "--format",
                  "json")
              .json();
    }
    // Compaction may be moving a few pages at the moment that they are read.
    assertThat(sum(area.path("folioBytes"))).isCloseTo(8 * Builder.GIB, withinPercentage(0.1));
    if (!area.path("cgroupBytes").isNull()) {
      // One process was charged for it all.
      assertThat(area.path("cgroupBytes").valueStream().mapToLong(JsonNode::asLong).max().orElse(0))
          .isCloseTo(8 * Builder.GIB, withinPercentage(0.1));
    }
    assertThat(area.at("/flags/THP/total").asLong()).isEqualTo(2 << 20);
  }

  private static long sum(JsonNode sums) {
    return sums.valueStream().mapToLong(JsonNode::asLong).sum();
  }
}
