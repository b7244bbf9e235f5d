package dev.jpages.testapps.findings;

import static dev.jpages.testapps.findings.Patient.THP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  @FixTest(finding = "not-requested", alternatives = "thp-flag")
  void theJvmHasNoFlag(Cure cure) {
    Needs.thpMode("madvise");
    try (Patient jvm = new Patient(machine, "", HEAP)) {
      jvm.assertHealthy();
      jvm.cureHeap(cure);
    }
  }

  @FixTest(
      finding = "thp-disabled-for-process",
      alternatives = {"wrapper", "remove-call"})
  void aParentTurnedThpOff(Cure cure) {
    Needs.program("python3");
    try (Patient jvm = new Patient(machine, machine.hindered("no-thp"), HEAP + THP)) {
      assertThat(jvm.ids()).doesNotContain("not-yet-collapsed", "not-advised");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-advised", alternatives = "collapse")
  void theJdkForgetsToAdviseTheHeap(Cure cure) {
    Needs.thpMode("madvise");
    try (Patient jvm = new Patient(machine, machine.hindered("no-advice"), HEAP + THP)) {
      assertThat(jvm.ids()).doesNotContain("not-yet-collapsed");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-advised", alternatives = "whole-heap")
  void shenandoahDoesNotAdviseTheRegionsThatItAddsLater(Cure cure) {
    Needs.thpMode("madvise");
    for (int jdk : List.of(17, 25)) {
      try (Patient jvm =
          new Patient(
              new ThisMachine(Jdk.of(jdk)),
              "",
              "-XX:+UseShenandoahGC -Xms16m -Xmx256m -Dlive=128 " + THP)) {
        jvm.cureHeap(cure);
      }
    }
  }

  @FixTest(finding = "not-advised", alternatives = "remove-call")
  void aLibraryRefusesHugePagesForTheHeap(Cure cure) {
    try (Patient jvm = new Patient(machine, "", HEAP + THP + " -DnoHuge=true")) {
      assertThat(jvm.alternatives(cure.finding)).containsExactly("remove-call");
      jvm.cureHeap(cure);
    }
  }

  @Test
  void anotherFlagCancelsTheOneThatComesFromAFile() throws IOException {
    Needs.thpMode("madvise");
    Path file = Files.writeString(Stage.directory().resolve("flags"), "+UseTransparentHugePages\n");
    try (Patient jvm =
        new Patient(machine, "", HEAP + "-XX:-UseLargePages -XX:Flags=" + file, "--no-agent")) {
      assertThat(jvm.ids()).doesNotContain("thp-disabled");
      assertThat(jvm.finding("not-requested").get("cause").asText()).contains("-XX:-UseLargePages");
      jvm.cureHeap("not-requested");
    }
  }

  @Test
  void theLastingCauseOutlivesACollapse() {
    Needs.thpMode("madvise");
    try (Patient jvm = new Patient(machine, "", HEAP, "--no-agent")) {
      machine.paste("sudo jpages collapse " + jvm.pid());
      assertThat(jvm.hugeShare("heap")).isGreaterThan(0.9);
      assertThat(jvm.finding("not-requested").get("cause").asText()).contains("small again");
    }
  }

  @FixTest(finding = "heap-in-a-file", alternatives = "no-file")
  void theHeapIsInAFile(Cure cure) {
    String flags = "-XX:+UseG1GC -Xms96m -Xmx96m -Dlive=64 -XX:AllocateHeapAt=" + Stage.directory();
    try (Patient jvm = new Patient(machine, "", flags, "--no-agent")) {
      assertThat(jvm.ids()).doesNotContain("not-requested");
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-yet-collapsed", alternatives = "collapse")
  void preTouchingFaultedSmallPagesIn(Cure cure) {
    try (Patient jvm =
        new Patient(
            machine,
            machine.hindered("no-thp"),
            HEAP + THP + " -XX:+AlwaysPreTouch -DallowThp=true")) {
      assertThat(jvm.finding("not-yet-collapsed").get("cause").asText())
          .doesNotContain("Several causes");
      jvm.cureHeap(cure);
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

  @JvmTest(
      to = 11,
      flags = {"-XX:+UseLargePages", "-XX:LargePageSizeInBytes=1g"})
  void anOldJdkIsGivenThePoolThatItSaysItUses(Target target) {
    Matcher size =
        Pattern.compile("Large page size is (\\d+)K").matcher(target.out() + target.err());
    assumeTrue(size.find(), "needs a default huge page below 1 GiB");
    assumeTrue(
        target.report("--no-agent").heap("hugetlbBytes") == 0, "needs an empty hugetlb pool");

    String fixes = String.join("\n", target.report("--no-agent").json().findValuesAsText("fix"));

    assertThat(fixes).contains("hugepages-" + size.group(1) + "kB").doesNotContain("1048576");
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
