package dev.jpages.testapps.memory;

import static dev.jpages.testapps.memory.NativeArea.MIB;
import static dev.jpages.testapps.memory.NativeArea.OWN_ARENAS;
import static dev.jpages.testapps.memory.NativeArea.QUIET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each part of the native area grows by what the target builds of that kind. */
class NativePartsIT {
  private static final String SMALL_PIECES = "hold 4 16 60000 1";
  private static final String LARGE_PIECES = "hold 1 96 4194304 1";

  @ParameterizedTest
  @FieldSource("dev.jpages.testapps.harness.Jdk#FEATURES")
  void smallPiecesAreInArenasAndLargeOnesInMappings(int jdk) {
    // The first command loads the classes that the others need.
    try (Target target =
        Target.start(
            List.of("env", OWN_ARENAS),
            Jdk.of(jdk),
            List.of(QUIET),
            Mallocs.class,
            "hold 1 1 60000 1")) {
      NativeArea before = NativeArea.fromOutside(target);
      target.ask(SMALL_PIECES);
      target.ask(LARGE_PIECES);
      NativeArea after = NativeArea.fromOutside(target);

      after.assertGrew(before, "malloc-arenas", 64 * MIB);
      after.assertGrew(before, "malloc-large", 96 * MIB);
      assertThat(after.resident("unnamed")).isLessThan(before.resident("unnamed") + MIB);
      assertThat(after.lowerBound("parts")).isEmpty();
      assertThat(after.allocator()).isEqualTo("glibc");
      assertThat(after.report().json().toString()).doesNotContain(("" + Mallocs.FILL).repeat(4));
    }
  }

  @Test
  void withOneArenaSmallPiecesAreInTheMainHeap() {
    try (Target target = start(List.of("env", "MALLOC_ARENA_MAX=1"))) {
      NativeArea before = NativeArea.fromOutside(target);
      target.ask(SMALL_PIECES);
      NativeArea after = NativeArea.fromOutside(target);

      after.assertGrew(before, "malloc-main", 64 * MIB);
      assertThat(after.resident("malloc-arenas")).isZero();
      assertThat("glibc " + after.json().get("allocatorVersion").asText())
          .isEqualTo(Run.of("getconf", "GNU_LIBC_VERSION").succeeded().out().strip());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864",
        "glibc.malloc.hugetlb=2",
        "glibc.malloc.hugetlb=2:glibc.malloc.arena_max=1",
        "glibc.malloc.mmap_max=1000"
      })
  void tunablesHideNothingOfMalloc(String tunables) {
    try (Target target = start(List.of("env", "GLIBC_TUNABLES=" + tunables))) {
      NativeArea before = NativeArea.fromOutside(target);
      long kernelBefore = resident(target);
      target.ask(SMALL_PIECES);
      target.ask(LARGE_PIECES);
      NativeArea after = NativeArea.fromOutside(target);

      assertThat(inMalloc(after) - inMalloc(before))
          .isCloseTo(resident(target) - kernelBefore, withinPercentage(3));
      assertThat(after.lowerBound("parts")).isEmpty();
    }
  }

  @Test
  void aPartHasItsHugeShare() {
    Needs.thpMode("madvise", "always");
    try (Target target =
        start(List.of("env", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1"), "hold 1 64 67108864 1")) {
      long huge = NativeArea.fromOutside(target).part("malloc-large").get("hugeBytes").asLong();

      Proc.Vma chunk =
          Proc.smaps(target.pid()).stream()
              .filter(vma -> vma.resident() >= 64 * MIB)
              .findFirst()
              .orElseThrow();
      assertThat(huge).isPositive().isCloseTo(chunk.huge(), withinPercentage(3));
    }
  }

  @JvmTest(once = true, flags = QUIET, main = LibcCalls.class)
  void alignedChunksMergedMappingsAndForeignThreads(Target target) {
    target.ask("trim");
    NativeArea before = NativeArea.fromOutside(target);
    target.ask("memalign 16");
    target.ask("interleave 16");
    target.ask("stacks 24");
    NativeArea after = NativeArea.fromOutside(target);

    assertThat(Proc.smaps(target.pid()))
        .as("the kernel merged chunks with other mappings")
        .anyMatch(vma -> vma.resident() >= 16 * LibcCalls.PIECE);
    after.assertGrew(before, "malloc-large", 32 * LibcCalls.PIECE);
    after.assertGrew(before, "unnamed", 16 * LibcCalls.PIECE);
    after.assertGrew(before, "other-stacks", 24 * LibcCalls.PIECE);
    assertThat(after.lowerBound("parts")).isEmpty();
  }

  /** The code cache's map of segments lies in no area. */
  @JvmTest(flags = {QUIET, "-XX:NativeMemoryTracking=summary"})
  void nativeMemoryTrackingNamesTheJvmsOtherMappings(Target target) {
    NativeArea area = NativeArea.fromOutside(target);
    String summary =
        Run.of(Jdk.current().tool("jcmd"), target.id(), "VM.native_memory").succeeded().out();

    Matcher code = Pattern.compile("(?s) Code \\(.*?mmap: .*?committed=(\\d+)KB").matcher(summary);
    assertThat(code.find()).as(summary).isTrue();
    long outsideTheArea =
        (Long.parseLong(code.group(1)) << 10)
            - area.report().figure("code-cache", "committedBytes");
    assertThat(area.resident("jvm-code")).isPositive().isLessThanOrEqualTo(outsideTheArea);
    assertThat(area.resident("unnamed")).isLessThan(MIB);
  }

  @Test
  void theTargetsOwnUserGetsTheParts() {
    Needs.outsideAccess();
    try (Target target = start(Users.ordinary(), LARGE_PIECES)) {
      NativeArea area =
          new NativeArea(
              Jpages.run(Users.ordinary(), "report", target.id(), "--format", "json").report());

      assertThat(area.resident("malloc-large")).isCloseTo(96 * MIB, withinPercentage(3));
    }
  }

  private static Target start(List<String> prefix, String... commands) {
    return Target.start(prefix, Jdk.current(), List.of(QUIET), Mallocs.class, commands);
  }

  private static long inMalloc(NativeArea area) {
    return area.resident("malloc-main")
        + area.resident("malloc-arenas")
        + area.resident("malloc-large");
  }

  private static long resident(Target target) {
    return Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum();
  }
}
