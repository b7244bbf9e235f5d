package dev.jpages.testapps.findings;

import static dev.jpages.testapps.findings.Patient.THP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The findings that a JVM can bring about on its own. */
class FindingsIT {
  private static final String HEAP = "-XX:+UseG1GC -Xms256m -Xmx256m -Dlive=160 ";

  private final ThisMachine machine = new ThisMachine(Jdk.current());

  @BeforeEach
  void needsExactFigures() {
    Needs.thpMode("madvise", "always");
    Needs.pagemapScan();
  }

  @Test
  void theJvmHasNoFlag() {
    Needs.thpMode("madvise");
    try (Patient jvm = new Patient(machine, "", HEAP)) {
      jvm.assertHealthy();
      jvm.cureHeap("not-requested");
    }
  }

  @Test
  void aParentTurnedThpOff() {
    Needs.program("python3");
    try (Patient jvm = new Patient(machine, machine.hindered("no-thp"), HEAP + THP)) {
      assertThat(jvm.ids()).doesNotContain("not-yet-collapsed", "not-advised");
      jvm.cureHeap("thp-disabled-for-process");
    }
  }

  @Test
  void theJdkForgetsToAdviseTheHeap() {
    Needs.thpMode("madvise");
    try (Patient jvm = new Patient(machine, machine.hindered("no-advice"), HEAP + THP)) {
      assertThat(jvm.ids()).doesNotContain("not-yet-collapsed");
      jvm.cureHeap("not-advised");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void shenandoahDoesNotAdviseTheRegionsThatItAddsLater(int jdk) {
    Needs.thpMode("madvise");
    try (Patient jvm =
        new Patient(
            new ThisMachine(Jdk.of(jdk)),
            "",
            "-XX:+UseShenandoahGC -Xms16m -Xmx256m -Dlive=128 " + THP)) {
      jvm.cureHeap("not-advised");
    }
  }

  @Test
  void preTouchingFaultedSmallPagesIn() {
    try (Patient jvm =
        new Patient(
            machine,
            machine.hindered("no-thp"),
            HEAP + THP + " -XX:+AlwaysPreTouch -DallowThp=true")) {
      assertThat(jvm.finding("not-yet-collapsed").get("cause").asText())
          .doesNotContain("Several causes");
      jvm.cureHeap("not-yet-collapsed");
    }
  }

  @Test
  void theHeapIsHugeAndTheDirectBuffersAreNot() {
    Needs.thpMode("madvise");
    assumeTrue(
        Run.of("getconf", "GNU_LIBC_VERSION").out().strip().compareTo("glibc 2.35") >= 0,
        "needs glibc 2.35");
    try (Patient jvm = new Patient(machine, "", HEAP + THP + " -Ddirect=128", "--agent")) {
      jvm.cureHeap("native-on-small-pages");
      assertThat(jvm.hugeShare("direct-buffers")).isGreaterThan(0.9);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void aFlagThatHotSpotDroppedIsSeenAlsoWhenItCameFromTheEnvironment(int jdk) {
    assumeTrue(
        Proc.read(Path.of("/proc/meminfo")).matches("(?s).*HugePages_Total: +0\n.*"),
        "needs an empty hugetlb pool");
    try (Patient jvm =
        new Patient(
            new ThisMachine(Jdk.of(jdk)), "env JAVA_TOOL_OPTIONS=-XX:+UseLargePages", "-Xmx64m")) {
      assertThat(jvm.ids()).contains("hugetlb-pool-short").doesNotContain("not-requested");
    }
  }

  @Test
  void aFlagThatALaterOneTookBackWasNotAskedFor() {
    try (Patient jvm = new Patient(machine, "", "-Xmx64m -XX:+UseLargePages -XX:-UseLargePages")) {
      jvm.assertHealthy();
    }
  }

  @JvmTest(
      jdk = {17, 25},
      flags = {THP, "-Xms256m"},
      variants = {"-XX:+UseSerialGC", "-XX:+UseParallelGC", "-XX:+UseG1GC", "-XX:+UseShenandoahGC"},
      args = "96")
  void aHealthyJvmHasNoFindingOnItsHeap(Target target) {
    JsonReport report = target.report();
    assertThat(report.json().get("findings").findValuesAsText("severity"))
        .doesNotContain("problem");
    assertThat(report.json().get("findings").findValuesAsText("area"))
        .as("%s", report.json().get("findings"))
        .doesNotContain("heap");
  }

  /** ZGC with the flag needs another host setting, so the guest has that case. */
  @JvmTest(
      jdk = {17, 25},
      flags = "-XX:+UseZGC")
  void zgcThatAsksForNothingHasNoProblem(Target target) {
    assertThat(target.report().json().get("findings").findValuesAsText("severity"))
        .doesNotContain("problem");
  }
}
