package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Brief;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

/** {@code check} on programs and running JVMs. */
class CheckIT {
  private static final String THP = "-XX:+UseTransparentHugePages";

  private static Run check(String options, List<String> command) {
    return Jpages.run(
        Stream.of(List.of("check"), List.of(options.split(" ")), List.of("--"), command)
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  private static List<String> brief(int jdk, String millis, String exitCode, String... flags) {
    return Jdk.of(jdk).command(List.of(flags), Brief.class, millis, exitCode);
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void passesWithTheFlagAndFailsWithoutItOrUnderZgc(int jdk) {
    Needs.thpMode("madvise");
    Run passing = check("--min-huge 90%", brief(jdk, "100", "0", THP, "-Xms256m")).exited(0);
    assertThat(passing.out()).startsWith("to standard output\n").contains("PASS");
    assertThat(passing.err()).isEqualTo("to standard error\n");
    assertThat(check("--min-huge 90%", brief(jdk, "100", "0", "-Xms256m")).exited(1).out())
        .contains("FAIL", "not-requested", THP);
    assumeTrue(Needs.mode("shmem_enabled").equals("never"), "needs shmem_enabled=never");
    assertThat(check("--min-huge 90%", brief(jdk, "100", "0", THP, "-XX:+UseZGC")).exited(1).out())
        .contains("shmem-thp-disabled", "shmem_enabled");
  }

  @Test
  void aProgramThatFailsFailsTheCheck() {
    assertThat(check("--min-huge 0", brief(17, "0", "3")).exited(1).out())
        .contains("it exited with code 3");
    assertThat(
            check("--min-huge 0", List.of(Jdk.current().tool("java"), "-XX:+NoSuchFlag"))
                .exited(1)
                .out())
        .contains("it exited with code 1");
  }

  @Test
  void whatWasNotMeasuredIsNoPass() {
    assertThat(check("--min-huge 0", List.of("true")).refusal(3)).contains("no JVM");
    assertThat(check("--min-huge 0 --agent", brief(17, "0", "-1")).exited(3).err())
        .contains("not measured", "could not be held at its exit");
  }

  @Test
  void aJvmBehindAScriptIsMeasuredAndKeepsItsOwnToolOptions() {
    List<String> script =
        Namespaces.both(List.of("sh", "-c", "\"$@\"; true", "sh"), brief(17, "0", "0"));
    ProcessBuilder check =
        Jpages.command(
            List.of(),
            Namespaces.both(List.of("check", "--min-resident", "16m", "--"), script)
                .toArray(String[]::new));
    check
        .environment()
        .put("JAVA_TOOL_OPTIONS", "-XX:+UseParallelGC -javaagent:" + Stage.AGENT_JAR);
    Run run = Run.of(check, "").exited(0);
    assertThat(run.out()).contains("Brief", "Parallel");
    assertThat(run.err()).doesNotContain("jpages: ");
  }

  @Test
  void aServerIsJudgedAfterAWhileAndStopped() {
    Run run =
        check("--after 3s --min-resident 16MiB --max-swapped 1g", brief(25, "600000", "0"))
            .exited(0);
    assertThat(run.err()).isEqualTo("to standard error\n");
    assertThat(ProcessHandle.of(Long.parseLong(run.out().replaceAll("(?s).*pid (\\d+).*", "$1"))))
        .isEmpty();
  }

  @JvmTest(
      once = true,
      flags = {"-XX:+UseG1GC", "-Xms128m", "-XX:+AlwaysPreTouch"})
  void waitPollsUntilTheCheckHoldsAndDiffShowsTheGain(Target target) {
    Needs.thpMode("madvise");
    Needs.admin();
    String before = Stage.directory().resolve("before.json").toString();
    String after = before.replace("before", "after");
    Jpages.run("report", target.id(), "--format", "json", "--out", before).succeeded();
    Jpages.run("check", target.id(), "--wait", "600ms").exited(1);
    try (Child waiting = Jpages.start("check", target.id(), "--wait", "2m")) {
      Child.await("its attach", () -> Proc.threadNames(target.pid()).contains("jpages-attach"));
      Jpages.run("collapse", target.id(), "--yes").succeeded();
      waiting.awaitEnd().exited(0);
    }
    Jpages.run("report", target.id(), "--format", "json", "--out", after).succeeded();
    assertThat(Jpages.run("diff", before, after).succeeded().out())
        .containsPattern("\\AHeap: 0% -> (9\\d|100)% on huge pages \\(\\+1\\d\\d MiB\\)")
        .doesNotContain("gone");
    JsonNode heap = Jpages.run("diff", before, after, "--format", "json").json().at("/areas/0");
    assertThat(heap.at("/after/hugeBytes").asLong() - heap.at("/before/hugeBytes").asLong())
        .isGreaterThan(115 << 20);

    // New heap would be small again, so the cause goes only with a restart.
    try (Target restarted = Target.idle(THP, "-XX:+UseG1GC", "-Xms128m", "-XX:+AlwaysPreTouch")) {
      Jpages.run("report", restarted.id(), "--no-agent", "--out", after).succeeded();
    }
    assertThat(Jpages.run("diff", before, after).succeeded().out())
        .containsPattern("gone .*(\n.*)?not-requested");
  }

  @JvmTest(
      once = true,
      flags = {THP, "-XX:+UseG1GC", "-Xms1g", "-Xmx1g"},
      args = "16")
  void aPassOnAStartingServiceSaysHowLittleWasJudged(Target target) {
    Needs.thpMode("madvise", "always");
    Run run = Jpages.run("check", target.id(), "--wait", "1m", "--min-huge", "50%").exited(0);
    assertThat(run.out().replaceAll("\\s+", " "))
        .containsPattern("only \\d\\d MiB of a 1(\\.0)? GiB heap is resident and was judged");
    assertThat(
            Jpages.run("check", target.id(), "--no-agent", "--min-resident", "512").exited(0).err())
        .contains("means 512 bytes; write 512m for MiB");
  }

  @JvmTest(once = true)
  void junitXmlHasACaseForEachCondition(Target target) throws Exception {
    Path xml = Stage.directory().resolve("jpages.xml");
    Jpages.run(
            "check",
            target.id(),
            "--no-agent",
            "--min-resident",
            "total=1m",
            "--min-resident",
            "total=1t",
            "--min-huge",
            "direct-buffers=5%",
            "--junit-xml",
            xml.toString())
        .exited(1);
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(xml.toFile())
            .getDocumentElement();
    assertThat(Stream.of("tests", "failures", "errors").map(suite::getAttribute))
        .containsExactly("3", "1", "1");
    assertThat(((Element) suite.getElementsByTagName("error").item(0)).getAttribute("message"))
        .contains("nothing of direct-buffers is resident");

    Jpages.run("check", "4194999", "--junit-xml", xml.toString()).refusal(3);
    assertThat(Files.readString(xml)).contains("errors=\"1\"", "there is no process");
  }
}
