package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A report on a process whose mappings are awkward, or large. */
class ReadingTheKernelIT {
  @Test
  void finishesWhileMappingsComeAndGo() {
    Needs.admin();
    Needs.pagemapScan();
    try (Builder builder = Builder.onHost(List.of())) {
      long base = builder.reserve(1 << 20);
      builder.build(base, "file 0 1m; read 0 1m 4k; churn 0 8m");
      for (String evidence : List.of("pagemap-scan", "kpageflags", "smaps")) {

        JsonReport report =
            Jpages.run(
                    "report",
                    builder.pid,
                    "--no-agent",
                    "--flags",
                    "--evidence",
                    evidence,
                    "--format",
                    "json")
                .report();
        assertThat(report.heap("residentBytes")).isPositive();
      }
      // The library, many times over, on the addresses that keep changing.
      for (int i = 0; i < 20; i++) {
        assertThat(
                builder
                    .look(base - 64 * Builder.GIB, 128 * Builder.GIB)
                    .at("/pagemapFlags/FILE/set")
                    .asLong())
            .isGreaterThanOrEqualTo(256);
      }
      assertThat(Proc.read(Long.parseLong(builder.pid), "maps"))
          .containsPattern("a mapped \\d+ file \\(deleted\\)");
    }
  }

  @Test
  void readsTheMapsOfALargeProcessOnceAndItsSmapsNever() {
    Needs.pagemapScan();
    Needs.outsideAccess();
    Needs.program("strace");
    try (Builder builder = Builder.onHost(List.of())) {
      builder.build(
          builder.reserve(2 * Builder.GIB),
          "private 0 1100m; advise 0 1100m NOHUGEPAGE; write 0 1100m 4k");
      Path log = Stage.directory().resolve("opened");
      JsonReport report =
          Jpages.run(
                  List.of(
                      "strace", "-f", "--seccomp-bpf", "-e", "trace=openat", "-o", log.toString()),
                  "report",
                  builder.pid,
                  "--no-agent",
                  "--format",
                  "json")
              .report();
      assertThat(report.figure("native", "residentBytes")).isGreaterThan(1100L << 20);
      assertThat(Proc.read(log))
          .contains(builder.pid + "/pagemap")
          .containsOnlyOnce(builder.pid + "/maps")
          .doesNotContain(builder.pid + "/smaps", builder.pid + "/numa_maps");
    }
  }

  /** The heap lies below the other mappings, so smaps can stop before the large one. */
  @Test
  void readsTheAdviceOfASmallPageHeapInALargeProcess() {
    Needs.pagemapScan();
    Needs.outsideAccess();
    Needs.thpMode("madvise", "always");
    try (Builder builder =
        Builder.onHost(List.of(), "-XX:+UseTransparentHugePages", "-XX:+UseSerialGC", "-Xms256m")) {
      JsonNode range = report(builder).heap().at("/ranges/0");
      long heap = Long.decode(range.path("start").asText());
      // The unused end of the old generation.
      builder.build(heap, "advise 160m 64m NOHUGEPAGE; write 160m 64m 4k");
      builder.build(
          builder.reserve(2 * Builder.GIB),
          "private 0 1100m; advise 0 1100m NOHUGEPAGE; write 0 1100m 4k");
      JsonReport report = report(builder);
      assertThat(report.heap("advice/noHugePageBytes")).isEqualTo(64 << 20);
      assertThat(report.heap("advice/hugePageBytes")).isGreaterThan(128 << 20);
      assertThat(report.area("native").has("advice")).isFalse();
    }
  }

  private static JsonReport report(Builder builder) {
    return Jpages.run("report", builder.pid, "--no-agent", "--format", "json").report();
  }
}
