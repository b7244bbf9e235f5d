package dev.jpages.testapps.memory;

import static dev.jpages.testapps.memory.NativeArea.MIB;
import static dev.jpages.testapps.memory.NativeArea.OWN_ARENAS;
import static dev.jpages.testapps.memory.NativeArea.QUIET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Target;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Threads keep changing malloc's lists beside memory that stands still. An exact figure must be
 * right, give or take what those threads can hold, and a lower bound must not be too high.
 */
@Tag("slow")
class MallocChurnIT {
  private static final int REPORTS = 200;

  /** In their own arenas, or in the ones that hold the memory that stands still. */
  @ParameterizedTest
  @ValueSource(strings = {OWN_ARENAS, "MALLOC_ARENA_MAX=2"})
  void noExactFigureIsWrong(String arenas) {
    try (Target target =
        Target.start(
            List.of("env", arenas, "MALLOC_MMAP_THRESHOLD_=131072"),
            Jdk.current(),
            List.of(QUIET),
            Mallocs.class,
            "hold 4 60 60000 16",
            "hold 1 192 4194304 1")) {
      NativeArea still = NativeArea.fromOutside(target);
      // At most 2 x 16 x 160 kB at a time; the largest pieces get mappings.
      target.ask("churn 2 16 160000");
      long churning = 6 * MIB;

      int exactParts = 0;
      int exactFreed = 0;
      int unread = 0;
      for (NativeArea area : watch(target)) {
        if (!area.json().hasNonNull("freedBytes")) {
          assertSaysThatMallocWasNotRead(area);
          unread++;
          continue;
        }
        boolean partsExact = area.lowerBound("parts").isEmpty();
        boolean freedExact = area.lowerBound("freedBytes").isEmpty();
        assertFigure(
            area.resident("malloc-large"), partsExact, still.resident("malloc-large"), churning);
        assertFigure(inHeaps(area), partsExact, inHeaps(still), churning);
        assertFigure(area.freed(), freedExact, still.freed(), churning);
        exactParts += partsExact ? 1 : 0;
        exactFreed += freedExact ? 1 : 0;
      }
      System.out.printf(
          "%s: exact parts %d, exact freedBytes %d%n", arenas, exactParts, exactFreed);
      assertThat(unread).isLessThanOrEqualTo(REPORTS / 20);
      assertThat(exactParts).isPositive();
      assertThat(exactFreed).isPositive();
      target.assertUnharmed();
    }
  }

  /** As when a thread makes an arena after the mappings were listed. */
  private static void assertSaysThatMallocWasNotRead(NativeArea area) {
    assertThat(area.partNames()).noneMatch(part -> part.startsWith("malloc-"));
    assertThat(area.lowerBound("parts")).contains("malloc: it changed while it was read");
    assertThat(area.json().at("/unknown/freedBytes").asText()).contains("it changed");
  }

  private static void assertFigure(long figure, boolean exact, long still, long churning) {
    assertThat(figure).isBetween(exact ? still - churning : 0, still + churning);
  }

  private static long inHeaps(NativeArea area) {
    return area.resident("malloc-main") + area.resident("malloc-arenas");
  }

  private static List<NativeArea> watch(Target target) {
    List<NativeArea> areas =
        Jpages.run(
                "watch",
                target.id(),
                "--no-agent",
                "--format",
                "json",
                "--interval",
                "100ms",
                "--count",
                "" + REPORTS)
            .succeeded()
            .out()
            .lines()
            .map(line -> new NativeArea(JsonReport.of(line)))
            .toList();
    assertThat(areas).hasSize(REPORTS);
    return areas;
  }
}
