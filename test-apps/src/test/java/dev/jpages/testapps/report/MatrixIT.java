package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.programs.LiveSet;
import dev.jpages.testapps.programs.Unlisted;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * JDK 27, in the chroot that {@code test-apps/matrix/run} makes. Each JVM is in a container of its
 * own.
 */
@Tag("matrix")
class MatrixIT {
  private static final String ROOT = System.getProperty("jpages.matrix", "");
  private static final int FEATURE = 27;

  private static Jdk jdk() {
    Optional<String> name =
        Proc.list(Path.of(ROOT, "usr/lib/jvm")).stream()
            .filter(each -> each.startsWith("java-" + FEATURE + "-openjdk"))
            .findFirst();
    assertThat(name).as("JDK %d in the chroot; run test-apps/matrix/run", FEATURE).isPresent();
    return new Jdk(FEATURE, Path.of("/usr/lib/jvm", name.orElseThrow()));
  }

  private static List<String> container() {
    String script =
        "mount -t proc proc %1$s/proc; mount --rbind /sys %1$s/sys; mount --rbind /dev %1$s/dev;"
            + " mount -t tmpfs none %1$s/tmp; mount --rbind /var/tmp %1$s/var/tmp";
    return Namespaces.both(
        Namespaces.after(script.formatted(ROOT), "--pid", "--net", "--fork"),
        List.of("chroot", ROOT, "env", "-C", "/tmp"));
  }

  private static Target start(String flags, Class<?> main, String... arguments) {
    // Some of these flags are deprecated, and say so.
    List<String> words = List.of(("-XX:-PrintWarnings -Xms128m " + flags).split(" "));
    return Target.start(container(), jdk(), words, main, arguments);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-XX:+UseSerialGC",
        "-XX:+UseParallelGC",
        "-XX:+UseG1GC",
        "-XX:+UseShenandoahGC",
        "-XX:+UseShenandoahGC -XX:ShenandoahGCMode=generational",
        "-XX:+UseZGC"
      })
  void agentAndOutsideAgreeWithEachWitness(String flags) throws IOException {
    String huge = " -XX:+AlwaysPreTouch -XX:+UseTransparentHugePages " + HeapWitness.LOG;
    try (Target target = start(flags + huge, Idle.class, "32")) {
      HeapIT.assertAgentAndOutsideAgree(target);
    }
    try (Target target =
        start(flags + " -Xmx384m --enable-native-access=ALL-UNNAMED", LiveSet.class)) {
      InUseWitness.assertAgrees(target);
    }
    OutsideWitness.assertAgrees(container(), jdk(), flags);
  }

  @Test
  void buffersAreFound() {
    for (String way : List.of("--agent", "--no-agent")) {
      try (Target target = start("--enable-native-access=ALL-UNNAMED", BufferHolder.class)) {
        BuffersIT.assertHoldsOneOfEachKind(target, target.report(way, "--buffers"));
      }
      try (Target target = start("-XX:+UseG1GC", BufferHolder.class, "100000")) {
        assertThat(target.report(way).figure("direct-buffers", "count")).isEqualTo(100_000);
      }
    }
  }

  @Test
  void buffersWithoutCleanersAreCountedOrToldOf() {
    try (Target target = start("-XX:+UseG1GC", Unlisted.class, "temporary")) {
      UnlistedBuffersIT.assertCounted(target.report("--no-agent"));
    }
    try (Target target = start("-XX:+UseG1GC", Unlisted.class, "arena")) {
      assertThat(UnlistedBuffersIT.whyAtLeast(target.report("--no-agent"))).contains("FFM arena");
    }
  }
}
