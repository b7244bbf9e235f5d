package dev.jpages.testapps.report;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.LiveSet;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The heap's part in use, under each collector and way of sizing the heap. */
class InUseIT {
  static Stream<Object[]> heaps() {
    return Stream.of("Serial", "Parallel", "G1", "Shenandoah", "Z")
        .flatMap(
            gc ->
                Stream.of(
                    new Object[] {17, gc, "-Xms160m", "-"},
                    new Object[] {25, gc, "-Xms160m", "+"},
                    new Object[] {25, gc, "-Xms384m", "-"},
                    new Object[] {17, gc, "-Xms384m", "+"}));
  }

  @Tag("slow")
  @ParameterizedTest(name = "JDK {0} {1} {2} {3}AlwaysPreTouch")
  @MethodSource("heaps")
  void underEveryCollectorAndSize(int jdk, String collector, String initial, String preTouch)
      throws IOException {
    isWhereTheLiveObjectsAre(jdk, collector, initial, preTouch);
  }

  @ParameterizedTest(name = "JDK {0} {1} {2} {3}AlwaysPreTouch")
  @CsvSource({
    "17, Serial, -Xms160m, -",
    "25, Parallel, -Xms160m, +",
    "17, G1, -Xms384m, +",
    "25, Shenandoah, -Xms384m, -",
    "17, Z, -Xms160m, -",
    "25, Z, -Xms160m, +"
  })
  void isWhereTheLiveObjectsAre(int jdk, String collector, String initial, String preTouch)
      throws IOException {
    Needs.outsideAccess();
    Needs.pagemapScan();
    List<String> flags =
        List.of(
            "-XX:+Use" + collector + "GC",
            initial,
            "-Xmx384m",
            "-XX:" + preTouch + "AlwaysPreTouch",
            "--enable-native-access=ALL-UNNAMED");
    try (Target target = Target.start(List.of(), Jdk.of(jdk), flags, LiveSet.class)) {
      InUseWitness.assertAgrees(target);
    }
  }
}
