package dev.jpages.testapps.memory;

import static dev.jpages.testapps.memory.NativeArea.MIB;
import static dev.jpages.testapps.memory.NativeArea.OWN_ARENAS;
import static dev.jpages.testapps.memory.NativeArea.QUIET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.jpages.testapps.harness.Cache;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code freedBytes} against what a trim gives back. */
class FreedIT {
  /** Loading a class mallocs, which would merge the tiny chunks that its thread has just freed. */
  private static final String WARM_UP = "hold 1 1 60000 1";

  @ParameterizedTest
  @CsvSource({
    OWN_ARENAS + ", retain",
    "MALLOC_ARENA_MAX=1, hold 2 32 60000 16",
    "GLIBC_TUNABLES=glibc.malloc.hugetlb=2, hold 2 32 60000 16",
    // Pieces for the fast bins, which only the trim merges.
    OWN_ARENAS + ", hold 1 8 112 1000"
  })
  void aTrimGivesBackWhatWasCalledFreed(String setting, String work) {
    try (Target target = start(setting, WARM_UP, work)) {
      assertATrimGivesBackWhatIsFreed(target);
    }
  }

  /** The oldest glibc that current JDKs run on has another layout of the arenas. */
  @Test
  void alsoWithGlibc217() {
    Path glibc = Cache.directory().resolve("glibc/x86_64-conda-linux-gnu/sysroot/lib64");
    Needs.installed(Files.exists(glibc), "needs glibc 2.17: run test-apps/fetch-jdks");
    Jdk jdk = Jdk.of(21);
    String libraries = glibc + ":" + jdk.home().resolve("lib");
    List<String> loader = List.of(glibc + "/ld-linux-x86-64.so.2", "--library-path", libraries);
    try (Target target =
        Target.start(
            loader,
            jdk,
            List.of(QUIET),
            Mallocs.class,
            "hold 2 32 60000 16",
            "hold 1 64 4194304 1")) {
      NativeArea area = assertATrimGivesBackWhatIsFreed(target);

      assertThat(area.json().get("allocatorVersion").asText()).isEqualTo("2.17");
      assertThat(area.resident("malloc-large")).isCloseTo(64 * MIB, withinPercentage(3));
    }
  }

  /** Returns the area as it was before the trim. */
  private static NativeArea assertATrimGivesBackWhatIsFreed(Target target) {
    NativeArea before = NativeArea.fromOutside(target);
    long givenBack = trim(target);

    assertThat(before.freed()).isCloseTo(givenBack, withinPercentage(10));
    assertThat(before.lowerBound("freedBytes")).isEmpty();
    assertThat(NativeArea.fromOutside(target).freed()).isLessThan(givenBack / 20);
    return before;
  }

  @Test
  void moreChunksThanTheWalkReadsMakeALowerBound() {
    try (Target target = start(OWN_ARENAS, WARM_UP, "hold 1 24 112 1000")) {
      NativeArea area = NativeArea.fromOutside(target);

      assertThat(area.lowerBound("freedBytes")).contains("more free chunks");
      assertThat(area.freed()).isBetween(8 * MIB, trim(target));
    }
  }

  /** Freeing a large chunk raises the threshold up to which glibc keeps an arena's free end. */
  @ParameterizedTest
  @CsvSource({OWN_ARENAS + ", true", OWN_ARENAS + " MALLOC_TRIM_THRESHOLD_=131072, false"})
  void whatATrimCannotReachIsNamedWithItsFix(String setting, boolean kept) {
    try (Target target = start(setting, "hold 1 24 25165824 0", "hold 1 32 60000 0")) {
      NativeArea area = NativeArea.fromOutside(target);

      assertThat(area.resident("malloc-arenas") > 32 * MIB).isEqualTo(kept);
      assertThat(area.lowerBound("freedBytes").contains("MALLOC_TRIM_THRESHOLD_=131072"))
          .isEqualTo(kept);
    }
  }

  @Test
  void aDumpFromInsideHasTheSameFigures() {
    Path dumps = Stage.directory();
    String agent = "-javaagent:" + Stage.AGENT_JAR + "=out=" + dumps;
    try (Target target =
        Target.start(
            List.of(),
            Jdk.current(),
            List.of(QUIET, agent),
            Mallocs.class,
            "hold 4 32 60000 16",
            "hold 1 64 4194304 1")) {
      NativeArea outside = NativeArea.fromOutside(target);
      target.endInput();
      Child.await("the target's end", () -> !target.isAlive());
      List<String> names = Proc.list(dumps);
      NativeArea inside =
          new NativeArea(JsonReport.of(Proc.read(dumps.resolve(names.get(names.size() - 1)))));

      assertThat(inside.allocator()).isEqualTo("glibc");
      assertThat(inside.freed()).isCloseTo(outside.freed(), withinPercentage(3));
      for (String part : List.of("malloc-arenas", "malloc-large")) {
        assertThat(inside.resident(part)).isCloseTo(outside.resident(part), withinPercentage(3));
      }
    }
  }

  private static Target start(String settings, String... work) {
    return Target.start(
        List.of(("env " + settings).split(" ")),
        Jdk.current(),
        List.of(QUIET),
        Mallocs.class,
        work);
  }

  /** Returns how much the kernel's count of the target's anonymous memory fell. */
  private static long trim(Target target) {
    long before = anonymous(target);
    Run.of(Jdk.current().tool("jcmd"), target.id(), "System.trim_native_heap").succeeded();
    return before - anonymous(target);
  }

  private static long anonymous(Target target) {
    return Proc.smaps(target.pid()).stream().mapToLong(vma -> vma.get("Anonymous")).sum();
  }
}
