package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.room.Demand;
import dev.jpages.internal.room.Visit;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures what an attach takes from an idle JVM. The guard must demand at least twice that. */
class DemandIT {
  private static final List<String> FLAGS =
      List.of("-XX:+UseSerialGC", "-Xms256m", "-Xmn128m", "-XX:-UseTLAB");

  @ParameterizedTest(name = "JDK {0}, {1}")
  @CsvSource({
    "17, ATTACH", "21, ATTACH", "25, ATTACH",
    "17, ATTACH_AND_SAMPLE", "21, ATTACH_AND_SAMPLE", "25, ATTACH_AND_SAMPLE"
  })
  void theDemandIsAtLeastTwiceWhatIsTaken(int feature, Visit visit) throws IOException {
    Needs.root();
    Needs.program("strace");
    try (Target control = idle(feature, List.of());
        Target target = idle(feature, List.of())) {
      assertDemandIsTwice(feature, visit, measure(target, visit, ofTheJvm(control)));
    }
  }

  /** JDK 25 takes the most. */
  @Test
  void soItIsForAnAgentThatIsThereAlready() throws IOException {
    Needs.root();
    Needs.program("strace");
    try (Target target = idle(25, List.of("-javaagent:" + Stage.AGENT_JAR))) {
      String jcmd = Jdk.current().tool("jcmd");
      Child.await(
          "the agent's start",
          () -> Run.of(jcmd, target.id(), "Thread.print").out().contains("Daemons.await"));
      for (Visit visit : List.of(Visit.LIST, Visit.FIRST_SAMPLE, Visit.LATER_SAMPLE)) {
        assertDemandIsTwice(25, visit, measure(target, visit, ofTheJvm(target)));
      }
    }
  }

  /** The JVM's own figures come through an attach, so those from before may be a control's. */
  private static Map<String, Long> measure(Target target, Visit visit, Map<String, Long> jvmBefore)
      throws IOException {
    Map<String, Long> taken = new LinkedHashMap<>();
    // This starts the peak of the resident size anew.
    Files.writeString(Path.of("/proc", target.id(), "clear_refs"), "5");
    Map<String, Long> before = ofTheKernel(target, "VmRSS", "VmSize");
    long files = Proc.list(target.pid(), "fd").size();
    String calls =
        trace(
            target, () -> target.report("--agent", "--sampler", visit.samples() ? "agent" : "cli"));
    ofTheKernel(target, "VmHWM", "VmPeak")
        .forEach((name, after) -> taken.put(name, after - before.get(name)));
    taken.put("threads", numbers(calls, "clone3?\\(.*= (\\d+)").count());
    taken.put(
        "files",
        numbers(calls, "(?:openat|socket|accept4?)\\(.*= (\\d+)").max().orElseThrow() + 1 - files);
    ofTheJvm(target).forEach((name, after) -> taken.put(name, after - jvmBefore.get(name)));
    return taken;
  }

  private static void assertDemandIsTwice(int feature, Visit visit, Map<String, Long> taken)
      throws IOException {
    System.out.printf("JDK %d, %s takes %s%n", feature, visit, taken);

    Demand demand = new Demand(visit, 0, 0, 1L << 20);
    Map<String, Long> demanded =
        Map.of(
            "memory",
            demand.memoryBytes(),
            "addresses",
            demand.addressSpaceBytes(),
            "commit",
            demand.commitBytes(),
            "mappings",
            demand.mappings(),
            "threads",
            demand.tasks(),
            "files",
            demand.files(),
            "heap",
            demand.heapBytes(),
            "metaspace",
            demand.metaspaceBytes(),
            "class space",
            demand.classSpaceBytes(),
            "code",
            demand.codeBytes());
    assertThat(taken).containsOnlyKeys(demanded.keySet());
    assertThat(List.of(taken.get("memory"), taken.get("heap"), taken.get("threads")))
        .allMatch(figure -> figure > 0);
    SoftAssertions.assertSoftly(
        softly ->
            demanded.forEach(
                (name, figure) ->
                    softly
                        .assertThat(2 * taken.get(name))
                        .as("twice the %s taken", name)
                        .isLessThanOrEqualTo(figure)));
  }

  private static Target idle(int feature, List<String> more) {
    Target target =
        Target.start(List.of(), Jdk.of(feature), Namespaces.both(FLAGS, more), Idle.class, "0");
    target.ask("ping");
    return target;
  }

  private static Map<String, Long> ofTheKernel(Target target, String resident, String size) {
    return new TreeMap<>(
        Map.of(
            "memory", Proc.statusBytes(target.pid(), resident),
            "addresses", Proc.statusBytes(target.pid(), size),
            "commit", Proc.statusBytes(target.pid(), "VmData"),
            "mappings", Proc.read(target.pid(), "maps").lines().count()));
  }

  /** The calls with which the JVM made threads and descriptors meanwhile. */
  private static String trace(Target target, Runnable meanwhile) {
    Path log = Stage.directory().resolve("calls");
    try (Child strace =
        new Child(
            new ProcessBuilder(
                "strace",
                "-fz",
                "-o",
                log.toString(),
                "-e",
                "trace=clone,clone3,openat,socket,accept,accept4",
                "-p",
                target.id()))) {
      Child.await("strace", () -> strace.err().contains("attached"));
      meanwhile.run();
      strace.signal("INT");
      strace.awaitEnd();
    }
    return Proc.read(log);
  }

  private static Map<String, Long> ofTheJvm(Target target) throws IOException {
    Path commands =
        Files.writeString(
            Stage.directory().resolve("commands"),
            "VM.metaspace basic scale=K\nGC.heap_info\nCompiler.codecache\n");
    String text =
        Run.of(Jdk.current().tool("jcmd"), target.id(), "-f", commands.toString())
            .succeeded()
            .out();
    String committed = " .*reserved, +(\\d+)\\.\\d+ KB \\(.*\\) committed";
    return new TreeMap<>(
        Map.of(
            "heap",
                numbers(text, "(?:def new generation|DefNew) +total \\d+K, used (\\d+)K").sum()
                    << 10,
            "metaspace", numbers(text, " Both:" + committed).max().orElseThrow() << 10,
            "class space", numbers(text, " Class space:" + committed).max().orElseThrow() << 10,
            "code", numbers(text, "CodeHeap '.* max_used=(\\d+)Kb").sum() << 10));
  }

  private static LongStream numbers(String text, String pattern) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .mapToLong(match -> Long.parseLong(match.group(1)));
  }
}
