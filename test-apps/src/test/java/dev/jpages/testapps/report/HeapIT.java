package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The main answer, under every collector, against the JVM's log and smaps. */
class HeapIT {
  private static final String THP = " -XX:+UseTransparentHugePages";
  private static final String WIDE = " -XX:-UseCompressedOops";

  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvSource({
    "17, -XX:+UseSerialGC",
    "17, -XX:+UseShenandoahGC" + THP + WIDE,
    "17, -XX:+UseZGC",
    "21, -XX:+UseG1GC" + THP,
    "21, -XX:+UseZGC -XX:+ZGenerational",
    "25, -XX:+UseParallelGC" + THP + WIDE,
    "25, -XX:+UseG1GC" + THP
  })
  void agreesWithTheLogAndSmapsByAgentAndFromOutside(int jdk, String flags) {
    try (Target target = start(jdk, HeapWitness.LOG + " " + flags)) {
      assertAgentAndOutsideAgree(target);
    }
  }

  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvSource({"8, -XX:+UseConcMarkSweepGC", "11, -XX:+UseParallelGC", "11, -XX:+UseZGC"})
  void onAnOldJdkAgreesWithTheLogAndSmapsFromOutside(int jdk, String collector) {
    Needs.outsideAccess();
    String log =
        jdk == 8 ? "-XX:+UnlockDiagnosticVMOptions -XX:+PrintCompressedOopsMode" : HeapWitness.LOG;
    String flags = "-XX:-PrintWarnings -XX:+UnlockExperimentalVMOptions " + collector + THP;
    try (Target target = start(jdk, log + " " + flags)) {
      JsonReport report = target.report();
      assertThat(report.notes()).contains("it runs JDK " + jdk);
      HeapWitness.of(target).assertAgreesWith(report);
      assertThat(report.heap("usedBytes")).isBetween(32L << 20, report.heap("committedBytes"));
      assertThat(report.figure("thread-stacks", "count")).isGreaterThan(3);
      assertAreasAddUp(target, report);
      target.assertUnharmed();
    }
  }

  private static Target start(int jdk, String flags) {
    List<String> words = List.of(("-Xms128m -XX:+AlwaysPreTouch " + flags).split(" "));
    return Target.start(List.of(), Jdk.of(jdk), words, Idle.class, "32");
  }

  @Tag("slow")
  @JvmTest(
      from = 17,
      flags = {HeapWitness.LOG, "-Xms128m", "-XX:+AlwaysPreTouch"},
      variants = {
        "-XX:+UseSerialGC", "-XX:+UseSerialGC" + THP, "-XX:+UseSerialGC" + THP + WIDE,
        "-XX:+UseParallelGC", "-XX:+UseParallelGC" + THP, "-XX:+UseParallelGC" + THP + WIDE,
        "-XX:+UseG1GC", "-XX:+UseG1GC" + THP, "-XX:+UseG1GC" + THP + WIDE,
        "-XX:+UseShenandoahGC", "-XX:+UseShenandoahGC" + THP, "-XX:+UseShenandoahGC" + THP + WIDE,
        "-XX:+UseZGC", "-XX:+UseZGC" + THP
      })
  void underEveryCollectorAndKindOfPage(Target target) {
    assertAgentAndOutsideAgree(target);
  }

  static void assertAgentAndOutsideAgree(Target target) {
    // An eden that is nearly full would be collected, and the heap resized, between two looks.
    target.ask("gc");
    JsonReport byAgent = target.report("--agent");
    assertThat(byAgent.text("/source/layout")).isEqualTo("agent");
    HeapWitness.of(target).assertAgreesWith(byAgent);
    assertThat(byAgent.heap("usedBytes")).isBetween(32L << 20, byAgent.heap("committedBytes"));
    assertAreasAddUp(target, byAgent);
    target.assertUnharmed();

    Needs.outsideAccess();
    JsonReport outside = target.report("--no-agent");
    assertThat(outside.text("/source/layout")).isEqualTo("outside");
    HeapWitness.of(target).assertAgreesWith(outside);
    assertThat(outside.json().path("jvm")).isEqualTo(byAgent.json().path("jvm"));
    assertThat(outside.heap("committedBytes"))
        .isCloseTo(byAgent.heap("committedBytes"), within(4L << 20));
    assertThat(outside.heap("usedBytes")).isCloseTo(byAgent.heap("usedBytes"), within(8L << 20));
    for (String area : List.of("direct-buffers", "mapped-buffers", "gc-tables", "code-cache")) {
      assertThat(outside.figure(area, "reservedBytes"))
          .as(area)
          .isEqualTo(byAgent.figure(area, "reservedBytes"));
    }
    assertAreasAddUp(target, outside);
  }

  private static void assertAreasAddUp(Target target, JsonReport report) {
    long sum = 0;
    for (JsonNode area : report.json().path("areas")) {
      sum += area.path("residentBytes").asLong();
    }
    JsonNode total = report.json().path("total");
    assertThat(total.path("residentBytes").asLong()).isEqualTo(sum);
    long rss = Proc.parseSmaps(Proc.read(target.pid(), "smaps_rollup")).get(0).resident();
    // The JIT compiler may still be at work on the agent's code.
    long tolerance = report.text("/source/layout").equals("agent") ? rss / 10 : rss / 100;
    assertThat(sum + total.path("multiplyMappedBytes").asLong()).isCloseTo(rss, within(tolerance));
    for (String area : List.of("code-cache", "metaspace", "thread-stacks", "files", "native")) {
      assertThat(report.figure(area, "residentBytes")).as(area).isPositive();
    }
  }

  @JvmTest(
      once = true,
      flags = {"-XX:+UseG1GC", "-Xms256m", "-XX:+AlwaysPreTouch"},
      variants = {"-XX:+UseTransparentHugePages", "-XX:-UseTransparentHugePages"})
  void opensWithTheAnswer(Target target) {
    Needs.thpMode("madvise");
    boolean asked = Proc.read(target.pid(), "cmdline").contains("+UseTransparentHugePages");
    String table = Jpages.run("report", target.id()).succeeded().out();
    assertThat(table)
        .containsPattern(
            asked
                ? "\\AHeap: (9\\d|100)% on huge pages \\(\\d+ of 256 MiB resident\\)"
                : "\\AHeap: 0% on huge pages \\(0 of 256 MiB resident\\)");
    assertThat(table.lines()).allMatch(line -> line.length() <= 100);
  }

  @JvmTest(
      jdk = 17,
      flags = {"-XX:+UseZGC", "-Xms256m", "-XX:+AlwaysPreTouch"})
  void countsTheThreeViewsOfAZgcHeapOnce(Target target) {
    target.ask("gc");
    target.ask("gc");
    JsonReport report = target.report();
    assertThat(HeapWitness.of(target).vmas().stream().mapToLong(Proc.Vma::resident).sum())
        .isGreaterThan(280L << 20);
    assertThat(report.heap("residentBytes")).isEqualTo(256L << 20);
    assertThat(report.notes()).contains("ZGC maps its heap three times");
  }

  @ParameterizedTest(name = "JDK {0}")
  @ValueSource(ints = {11, 21, 25})
  void tellsWhatTheFileOfAZgcHeapHolds(int jdk) {
    Needs.outsideAccess();
    List<String> flags = List.of("-XX:+UnlockExperimentalVMOptions", "-XX:+UseZGC", "-Xms256m");
    try (Target target = Target.start(List.of(), Jdk.of(jdk), flags, Idle.class, "8")) {
      JsonReport report = target.report("--no-agent");
      String descriptors = "/proc/" + target.pid() + "/fd";
      String file = Run.of("find", descriptors, "-lname", "*java_heap*").succeeded().out().strip();
      long blocks = Long.parseLong(Run.of("stat", "-L", "-c%b", file).succeeded().out().strip());
      assertThat(report.heap("heldBytes")).isEqualTo(blocks * 512).isEqualTo(256L << 20);
      assertThat(report.heap("residentBytes")).isLessThan(64L << 20);
    }
  }
}
