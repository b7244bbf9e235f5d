package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each resource is walked from none to plenty, with a new JVM at each step. */
class SweepIT {
  private static final int MAX_CONTROLS = 3;
  private static final double[] FINE_STEPS = {
    0.1, 0.25, 0.5, 0.75, 0.95, 1.05, 1.25, 1.5, 2.05, 3.05, 4.5
  };

  /** All of them, or those that match {@code -Drations=REGEX}. */
  static Stream<Arguments> rations() {
    return Stream.of(Ration.values())
        .filter(ration -> ration.name().matches(System.getProperty("rations", ".*")))
        .flatMap(ration -> Stream.of(17, 25).map(jdk -> Arguments.of(ration, jdk)));
  }

  /** The dearest are left to the fine sweep on JDK 17. */
  static Stream<Arguments> quickRations() {
    Set<Ration> dear = Set.of(Ration.MAPPINGS, Ration.SHENANDOAH_HEAP, Ration.Z_HEAP);
    return rations().filter(each -> each.get()[1].equals(25) || !dear.contains(each.get()[0]));
  }

  @ParameterizedTest(name = "{0} on JDK {1}")
  @MethodSource("quickRations")
  void withNoneItIsSparedAndWithPlentyTheAgentIsUsed(Ration ration, int feature) {
    Jdk jdk = Jdk.of(feature);
    assertThat(step(ration, jdk, ration.none, false))
        .startsWith("jpages: not attaching: ")
        .contains(ration.refusal, ", and an attach needs ");
    assertThat(step(ration, jdk, ration.plenty(), false)).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @EnumSource(names = {"FILES", "USER_THREADS", "MEMORY", "METASPACE_THRESHOLD"})
  void justWhatIsDemandedIsEnough(Ration ration) {
    for (int feature : List.of(17, 25)) {
      step(ration, Jdk.of(feature), ration.edge + ration.edge / 8, false);
    }
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0} on JDK {1}")
  @MethodSource("rations")
  void noStepOnTheWayDoesHarm(Ration ration, int feature) {
    List<Long> withAgent = new ArrayList<>();
    long[] steps =
        Arrays.stream(FINE_STEPS)
            .mapToLong(share -> Math.max(ration.none, (long) Math.ceil(share * ration.edge)))
            .distinct()
            .toArray();
    for (long spare : steps) {
      if (step(ration, Jdk.of(feature), spare, true).isEmpty()) {
        withAgent.add(spare);
      }
    }
    assertThat(step(ration, Jdk.of(feature), ration.plenty(), true)).isEmpty();
    System.out.printf(
        "%s on JDK %d: the agent came at %s and %d%n", ration, feature, withAgent, ration.plenty());
  }

  /** Takes a default report, asserts that it did no harm, and returns its standard error. */
  private static String step(Ration ration, Jdk jdk, long spare, boolean alsoSampleInside) {
    Needs.outsideAccess();
    List<Run> runs = new ArrayList<>();
    long began = System.nanoTime();
    Life visited =
        live(
            ration.start(jdk, spare),
            target -> {
              runs.add(Jpages.run("report", target.id(), "--format", "json", "--timeout", "2m"));
              if (alsoSampleInside) {
                Run inside =
                    Jpages.run("report", target.id(), "--sampler", "agent", "--timeout", "2m");
                assertThat(inside.exitCode()).as(inside.err()).isIn(0, 3);
              }
            });
    long nanos = System.nanoTime() - began;
    String step = "%s with %d to spare: %s".formatted(ration, spare, runs.get(0).err());
    assertNothingThatAControlLacks(
        step,
        visited,
        () -> live(ration.start(jdk, spare), target -> LockSupport.parkNanos(nanos)));
    JsonReport report = runs.get(0).report();
    assertThat(report.heap("residentBytes")).as(step).isPositive();
    assertThat(report.text("/source/layout"))
        .as(step)
        .isEqualTo(runs.get(0).err().isEmpty() ? "agent" : "outside");
    assertThat(runs.get(0).err()).as(step).matches("|jpages: not attaching: .*\n");
    return runs.get(0).err();
  }

  /**
   * A concurrent collector starts cycles when it likes, so one control may lack what the next has.
   */
  private static void assertNothingThatAControlLacks(
      String step, Life visited, Supplier<Life> controls) {
    Set<String> printed = new HashSet<>();
    Set<String> work = new HashSet<>(Set.of("worked"));
    for (int i = 0;
        i < MAX_CONTROLS
            && !(printed.containsAll(visited.printed()) && work.contains(visited.work()));
        i++) {
      Life control = controls.get();
      printed.addAll(control.printed());
      work.add(control.work());
    }
    assertThat(visited.printed()).as(step).isSubsetOf(printed);
    assertThat(visited.work()).as(step).isIn(work);
  }

  /**
   * Without its figures. Which phases a cycle of Shenandoah has depends on the garbage that it
   * finds.
   */
  private static String kindOf(String line) {
    return line.matches(
            ".* (Trigger:|Concurrent|Pause Init|Pause Final|\\(Warmup\\)|\\(Allocation Rate\\)) .*")
        ? "a concurrent cycle"
        : line.replaceAll("[\\d.]+[KMGB]?", "").replaceAll(" +", " ");
  }

  /** The kinds of line that a JVM printed while it was tight, and how its work went afterwards. */
  private record Life(Set<String> printed, String work) {}

  private static Life live(Squeezed jvm, Consumer<Target> meanwhile) {
    try (jvm) {
      Target target = jvm.target();
      int out = target.out().length();
      int err = target.err().length();
      meanwhile.accept(target);
      target.ask("ping");
      assertThat(target.leftovers()).isEmpty();
      Set<String> printed =
          (target.out().substring(out) + target.err().substring(err))
              .lines()
              .filter(line -> !line.equals("pong") && !Target.isNoticeOfAgents(line))
              // Epsilon logs its use in steps, and never collects.
              .filter(line -> !line.contains("] Heap: "))
              .map(SweepIT::kindOf)
              .collect(Collectors.toSet());
      return new Life(printed, jvm.work());
    }
  }
}
