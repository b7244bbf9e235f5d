package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.data.Offset;

/**
 * Holds a report from outside against the target's own MXBeans, and against Native Memory Tracking
 * in a twin with the same flags.
 */
final class OutsideWitness {
  private static final long MIB = 1 << 20;
  private static final Pattern GC_MAPPED =
      Pattern.compile(
          "GC \\(reserved.*\\R(?:.*malloc=.*\\R)?.*mmap: reserved=\\w+, committed=(\\d+)(KB)?");

  private OutsideWitness() {}

  /** The words of the flags, after those that every case has. */
  static List<String> flags(String words) {
    String common = "-XX:-PrintWarnings -XX:+UnlockExperimentalVMOptions -Xms1g -Xmx1g ";
    return List.of((common + words).split(" "));
  }

  static void assertAgrees(List<String> prefix, Jdk jdk, String words) {
    Needs.outsideAccess();
    try (Target target = Target.start(prefix, jdk, flags(words), Pools.class, "5000")) {
      JsonNode beans = Json.parse(target.ask("gc"));
      JsonReport report = target.report("--no-agent");
      assertBuffersAre(beans, report);
      assertHeapUseIs(beans, report);
      // JDK 8's tracking gives CMS's bitmaps no tag. JDK 11 has the same ones.
      Jdk twin = isCms(report) ? Jdk.of(11) : jdk;
      assertThat(report.figure("gc-tables", "committedBytes"))
          .isCloseTo(trackedGcBytes(prefix, twin, words), tolerance(report));
      assertThat(report.area("gc-tables").has("lowerBounds")).isFalse();
      // The archive of shared classes is in the area, and not in the MXBean.
      long metaspace = beans.path("metaspaceCommitted").asLong();
      assertThat(report.figure("metaspace", "committedBytes"))
          .isBetween(metaspace, metaspace + (jdk.feature() == 8 ? MIB : 20 * MIB));
    }
  }

  /** ZGC's few small tables are below any share that matters. */
  private static Offset<Long> tolerance(JsonReport report) {
    return within(Math.max(64 << 10, report.figure("gc-tables", "committedBytes") / 10));
  }

  static void assertBuffersAre(JsonNode beans, JsonReport report) {
    for (String pool : List.of("direct", "mapped")) {
      String area = pool + "-buffers";
      assertThat(report.figure(area, "count")).isEqualTo(beans.path(pool + "Count").asLong());
      assertThat(report.figure(area, "reservedBytes"))
          .isEqualTo(beans.path(pool + "Bytes").asLong());
      assertThat(report.figure(area, "unplaced/bytes")).isZero();
      assertThat(report.area(area).has("lowerBounds")).as("%s is a lower bound", area).isFalse();
    }
    assertThat(report.figure("direct-buffers", "residentBytes"))
        .isEqualTo(beans.path("directBytes").asLong());
  }

  private static void assertHeapUseIs(JsonNode beans, JsonReport report) {
    // G1's and ZGC's MXBeans lack the regions or pages that were begun since the collection.
    long used = beans.path("heapUsed").asLong();
    assertThat(report.heap("usedBytes")).isBetween(used - 2 * MIB, used + 8 * MIB);
    // CMS keeps small free chunks among its objects.
    long most = report.heap("usedBytes") + (isCms(report) ? MIB : 0);
    assertThat(report.heap("inUse/residentBytes")).isBetween(32 * MIB, most);
    // With both survivor spaces, of which the MXBean counts one.
    assertThat(report.heap("committedBytes")).isCloseTo(1024 * MIB, withinPercentage(0.2));
  }

  private static boolean isCms(JsonReport report) {
    return report.text("/jvm/gc").equals("CMS");
  }

  private static long trackedGcBytes(List<String> prefix, Jdk jdk, String words) {
    List<String> command = new ArrayList<>(prefix);
    command.add(jdk.tool("java"));
    command.addAll(flags(words));
    command.addAll(
        List.of(
            "-XX:NativeMemoryTracking=summary",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:+PrintNMTStatistics",
            "-version"));
    String summary = Run.of(command.toArray(String[]::new)).out();
    assertThat(summary).contains("Java Heap");
    Matcher mapped = GC_MAPPED.matcher(summary);
    if (!mapped.find()) {
      return 0;
    }
    return Long.parseLong(mapped.group(1)) * (mapped.group(2) == null ? 1 : 1024);
  }
}
