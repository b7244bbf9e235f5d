package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Target;
import java.util.List;

/** The main answer, under every collector, against the JVM's log and smaps. */
class HeapIT {
  private static final String THP = " -XX:+UseTransparentHugePages";
  private static final String WIDE = " -XX:-UseCompressedOops";

  @JvmTest(
      jdk = {17, 25},
      flags = {HeapWitness.LOG, "-Xms128m", "-XX:+AlwaysPreTouch"},
      variants = {
        "-XX:+UseSerialGC", "-XX:+UseSerialGC" + THP, "-XX:+UseSerialGC" + THP + WIDE,
        "-XX:+UseParallelGC", "-XX:+UseParallelGC" + THP, "-XX:+UseParallelGC" + THP + WIDE,
        "-XX:+UseG1GC", "-XX:+UseG1GC" + THP, "-XX:+UseG1GC" + THP + WIDE,
        "-XX:+UseShenandoahGC", "-XX:+UseShenandoahGC" + THP, "-XX:+UseShenandoahGC" + THP + WIDE,
        "-XX:+UseZGC", "-XX:+UseZGC" + THP
      })
  void agreesWithTheLogAndSmapsByAgentAndFromOutside(Target target) {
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
      jdk = {17, 25},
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
}
