package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import dev.jpages.testapps.targets.Pools;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read from outside, under each way that a JDK has of laying it out. */
class OutsideIT {
  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvSource({
    "8, -XX:+UseG1GC",
    "8, -XX:+UseParallelGC -XX:-UseCompressedOops",
    "8, -XX:+UseSerialGC",
    "11, -XX:+UseG1GC",
    "11, -XX:+UseConcMarkSweepGC",
    "17, -XX:+UseG1GC -XX:-UseCompressedClassPointers",
    "17, -XX:+UseEpsilonGC",
    "17, -XX:+UseZGC",
    "21, -XX:+UseShenandoahGC",
    "25, -XX:+UseG1GC -XX:+UseCompactObjectHeaders",
    "25, -XX:+UseParallelGC",
    "25, -XX:+UseZGC",
    "25, -XX:+UseSerialGC -XX:-UseCompressedOops",
    "25, -XX:+UseShenandoahGC -XX:ShenandoahGCMode=generational"
  })
  void agreesWithTheMxBeansAndNativeMemoryTracking(int jdk, String flags) {
    OutsideWitness.assertAgrees(List.of(), Jdk.of(jdk), flags);
  }

  @Tag("slow")
  @ParameterizedTest(name = "JDK {0} {1}")
  @MethodSource("everyCollector")
  void underEveryCollector(int jdk, String flags) {
    OutsideWitness.assertAgrees(List.of(), Jdk.of(jdk), flags);
  }

  static List<Object[]> everyCollector() {
    List<Object[]> cases = new ArrayList<>();
    for (int jdk : Jdk.FEATURES) {
      for (String gc :
          List.of("Serial", "Parallel", "G1", jdk < 17 ? "ConcMarkSweep" : "Shenandoah")) {
        cases.add(new Object[] {jdk, "-XX:+Use" + gc + "GC"});
        cases.add(
            new Object[] {
              jdk, "-XX:+Use" + gc + "GC -XX:-UseCompressedOops -XX:+UseTransparentHugePages"
            });
      }
    }
    cases.add(new Object[] {21, "-XX:+UseZGC"});
    return cases;
  }

  @Tag("slow")
  @JvmTest(once = true, main = Pools.class, args = "1000000", flags = "-Xmx512m")
  void readsAMillionBuffers(Target target) {
    Needs.outsideAccess();
    OutsideWitness.assertBuffersAre(Json.parse(target.ask("gc")), target.report("--no-agent"));
  }

  @JvmTest(
      jdk = 11,
      flags = {"-XX:+UnlockExperimentalVMOptions", "-XX:+UseZGC"})
  void buffersThatCannotBeReadAreUnknownAndNotZero(Target target) {
    Needs.outsideAccess();
    JsonNode buffers = target.report("--no-agent").area("direct-buffers");
    assertThat(buffers.get("residentBytes").isNull()).isTrue();
    assertThat(buffers.at("/unknown/residentBytes").asText()).contains("this JDK's ZGC");
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 11})
  void onAnOldJdkTheAgentPointsToTheOutsideInOneLine(int jdk) {
    List<String> flags = List.of("-javaagent:" + Stage.AGENT_JAR + "=out=" + Stage.directory());
    try (Target target = Target.start(List.of(), Jdk.of(jdk), flags, Idle.class)) {
      assertThat(target.err()).hasLineCount(1).contains("jpages watch");
      target.ask("ping");
    }
  }
}
