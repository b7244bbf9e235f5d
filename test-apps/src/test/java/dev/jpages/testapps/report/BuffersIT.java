package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.programs.BufferHolder;
import java.util.ArrayList;
import java.util.List;

/** Direct and mapped buffers, against what the target allocated. */
class BuffersIT {
  private static final long MIB = 1 << 20;

  private static final List<String> WAYS_IN =
      List.of("--sampler=cli", "--sampler=agent", "--no-agent");

  @JvmTest(
      main = BufferHolder.class,
      args = {},
      flags = "--enable-native-access=ALL-UNNAMED")
  void countsEachKindOfBufferOnce(Target target) {
    Needs.outsideAccess();
    for (String way : WAYS_IN) {
      assertHoldsOneOfEachKind(target, target.report("--buffers", way));
    }
    assertThat(Jpages.run("report", target.id(), "--buffers").succeeded().out())
        .containsPattern(target.awaitLine("touched") + " +16 MiB +16 MiB");
    target.assertUnharmed();
  }

  static void assertHoldsOneOfEachKind(Target target, JsonReport report) {
    // The JDK keeps a small buffer or two of its own for file I/O.
    List<JsonNode> large = new ArrayList<>();
    report
        .area("direct-buffers")
        .path("buffers")
        .forEach(
            buffer -> {
              if (buffer.path("sizeBytes").asLong() >= MIB) {
                large.add(buffer);
              }
            });
    assertThat(large)
        .extracting(buffer -> buffer.path("sizeBytes").asLong())
        .containsExactly(16 * MIB, 8 * MIB);
    assertThat(large.get(0).path("start").asText()).isEqualTo(target.awaitLine("touched"));
    assertThat(large.get(0).path("residentBytes").asLong()).isEqualTo(16 * MIB);
    assertThat(large.get(1).path("residentBytes").asLong()).isEqualTo(4096);
    assertThat(report.figure("direct-buffers", "count"))
        .isEqualTo(report.area("direct-buffers").path("buffers").size());
    assertThat(report.figure("direct-buffers", "residentBytes"))
        .isBetween(16 * MIB, 16 * MIB + (128 << 10));
    assertThat(report.figure("direct-buffers", "unplaced/bytes")).isZero();

    // The JDK maps its own modules file through JNI, which is in no pool.
    assertThat(report.figure("mapped-buffers", "count")).isEqualTo(2);
    assertThat(report.figure("mapped-buffers", "reservedBytes")).isEqualTo(6 * MIB);
    assertThat(report.figure("mapped-buffers", "residentBytes")).isEqualTo(4 * MIB);
    assertThat(report.figure("mapped-buffers", "unplaced/count")).isZero();
  }

  @JvmTest(once = true, main = BufferHolder.class, args = "100000")
  void placesAHundredThousandSmallBuffers(Target target) {
    Needs.outsideAccess();
    for (String way : WAYS_IN) {
      JsonReport report = target.report(way);
      assertThat(report.figure("direct-buffers", "count")).isEqualTo(100_000);
      assertThat(report.figure("direct-buffers", "residentBytes")).isEqualTo(100_000 * 100);
      assertThat(report.figure("direct-buffers", "unplaced/count")).isZero();
    }
  }

  @JvmTest(
      once = true,
      main = Awkward.class,
      args = "malloc",
      flags = "--enable-native-access=ALL-UNNAMED")
  void memoryThatIsNoBufferShowsInNativeAndGetsItsFinding(Target target) {
    Needs.thpMode("madvise");
    JsonReport report = target.report("--agent");
    assertThat(report.figure("native", "residentBytes")).isBetween(300 * MIB, 360 * MIB);
    assertThat(report.findingIds()).contains("native-on-small-pages");
  }
}
