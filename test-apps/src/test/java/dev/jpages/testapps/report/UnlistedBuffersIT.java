package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Unlisted;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Direct memory that the JDK's list of cleaners lacks is counted, or makes a lower bound. */
class UnlistedBuffersIT {
  private static final String AREA = "direct-buffers";

  @BeforeEach
  void needsAccess() {
    Needs.outsideAccess();
  }

  @JvmTest(jdk = 25, main = Unlisted.class, args = "temporary")
  void countsTheTemporaryBuffersOfNio(Target target) {
    assertCounted(target.report("--no-agent"));
    assertCounted(target.report("--agent"));
    assertCounted(target.report("--sampler=agent"));
  }

  @JvmTest(jdk = 25, main = Unlisted.class, args = "arena")
  void anArenaMakesALowerBoundThatNoCheckPassesOn(Target target) {
    assertThat(whyAtLeast(target.report("--no-agent"))).contains("FFM arena");
    assertThat(Jpages.run("check", target.id(), "--max-swapped", AREA + "=1m").exited(3).out())
        .contains("FFM arena");
  }

  @JvmTest(once = true, main = Unlisted.class, args = "unsafe")
  void unsafeSpeaksAgainstAZero(Target target) {
    assertThat(whyAtLeast(target.report("--no-agent"))).contains("Unsafe");
  }

  @Test
  void nettyMakesALowerBoundOnlyWithoutCleaners() {
    try (Target target = netty("-Dio.netty.tryReflectionSetAccessible=false")) {
      assertCounted(target.report("--no-agent"));
    }
    try (Target target = netty("-Dio.netty.tryReflectionSetAccessible=true")) {
      JsonReport report = target.report("--no-agent");
      assertThat(report.figure(AREA, "reservedBytes")).isLessThan(Unlisted.BYTES);
      assertThat(whyAtLeast(report)).contains("Netty");
    }
  }

  private static Target netty(String option) {
    String classPath =
        String.join(
            ":",
            Stage.CLASS_PATH,
            Stage.jarOf(io.netty.buffer.Unpooled.class).toString(),
            Stage.jarOf(io.netty.util.Version.class).toString());
    List<String> flags =
        List.of("-cp", classPath, "--add-opens=java.base/java.nio=ALL-UNNAMED", option);
    return Target.start(List.of(), Jdk.of(17), flags, Unlisted.class, "netty");
  }

  static void assertCounted(JsonReport report) {
    assertThat(report.figure(AREA, "residentBytes"))
        .isBetween((long) Unlisted.BYTES, Unlisted.BYTES + (64L << 10));
    assertThat(whyAtLeast(report)).isEmpty();
  }

  static String whyAtLeast(JsonReport report) {
    return report.area(AREA).at("/lowerBounds/residentBytes").asText();
  }
}
