package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.programs.LiveSet;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The wider JDK matrix, in the chroot that {@code test-apps/matrix/run} makes. Each JVM is in a
 * container of its own.
 */
@Tag("matrix")
class MatrixIT {
  private static final String ROOT = System.getProperty("jpages.matrix", "");

  private static Jdk jdk(int feature) {
    Optional<String> name =
        Proc.list(Path.of(ROOT, "usr/lib/jvm")).stream()
            .filter(each -> each.startsWith("java-" + feature + "-openjdk"))
            .findFirst();
    assertThat(name).as("JDK %d in the chroot; run test-apps/matrix/run", feature).isPresent();
    return new Jdk(feature, Path.of("/usr/lib/jvm", name.orElseThrow()));
  }

  private static List<String> container() {
    String script =
        "mount -t proc proc %1$s/proc; mount --rbind /sys %1$s/sys; mount --rbind /dev %1$s/dev;"
            + " mount -t tmpfs none %1$s/tmp; mount --rbind /var/tmp %1$s/var/tmp";
    return Namespaces.both(
        Namespaces.after(script.formatted(ROOT), "--pid", "--net", "--fork"),
        List.of("chroot", ROOT, "env", "-C", "/tmp"));
  }

  private static Target start(int feature, String flags, Class<?> main, String... arguments) {
    // Some of these flags are deprecated, and say so.
    return Target.start(
        container(),
        jdk(feature),
        List.of(("-XX:-PrintWarnings -Xms128m " + flags).split(" ")),
        main,
        arguments);
  }

  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvFileSource(resources = "/matrix/with-agent.csv")
  void agentAndOutsideAgreeWithTheLogAndSmaps(int feature, String flags) throws IOException {
    try (Target target =
        start(
            feature,
            flags + " -XX:+AlwaysPreTouch -XX:+UseTransparentHugePages " + HeapWitness.LOG,
            Idle.class,
            "32")) {
      HeapIT.assertAgentAndOutsideAgree(target);
    }
    try (Target target =
        start(feature, flags + " -Xmx384m --enable-native-access=ALL-UNNAMED", LiveSet.class)) {
      InUseWitness.assertAgrees(target);
    }
  }

  @ParameterizedTest(name = "JDK {0} {1}")
  @CsvFileSource(resources = "/matrix/outside-only.csv")
  void outsideAgreesWithTheLogAndSmaps(int feature, String flags) {
    String log =
        feature == 8
            ? "-XX:+UnlockDiagnosticVMOptions -XX:+PrintCompressedOopsMode"
            : HeapWitness.LOG;
    try (Target target =
        start(
            feature,
            flags + " -XX:+AlwaysPreTouch -XX:+UseTransparentHugePages " + log,
            Idle.class,
            "32")) {
      JsonReport report = target.report();
      assertThat(report.notes()).contains("it runs JDK " + feature);
      HeapWitness.of(target).assertAgreesWith(report);
      assertThat(report.figure("code-cache", "residentBytes")).isPositive();
      assertThat(report.figure("thread-stacks", "count")).isGreaterThan(3);
      target.assertUnharmed();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 27})
  void buffersAreFound(int feature) {
    try (Target target = start(feature, "--enable-native-access=ALL-UNNAMED", BufferHolder.class)) {
      BuffersIT.assertHoldsOneOfEachKind(target, target.report("--agent", "--buffers"));
    }
    try (Target target = start(feature, "-XX:+UseG1GC", BufferHolder.class, "100000")) {
      assertThat(target.report("--agent").figure("direct-buffers", "count")).isEqualTo(100_000);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 11})
  void onAnOldJdkTheAgentPrintsOneLine(int feature) {
    try (Target target =
        start(feature, "-javaagent:" + Stage.AGENT_JAR + "=out=/tmp/dumps", Idle.class)) {
      assertThat(target.err()).hasLineCount(1).contains("jpages watch");
      target.ask("ping");
    }
  }
}
