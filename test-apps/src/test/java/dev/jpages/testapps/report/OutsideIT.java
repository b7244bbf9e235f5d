package dev.jpages.testapps.report;

import dev.jpages.testapps.harness.Jdk;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    "21, -XX:+UseShenandoahGC",
    "25, -XX:+UseG1GC -XX:+UseCompactObjectHeaders",
    "25, -XX:+UseParallelGC",
    "25, -XX:+UseSerialGC -XX:-UseCompressedOops",
    "25, -XX:+UseShenandoahGC -XX:ShenandoahGCMode=generational"
  })
  void agreesWithTheMxBeansAndNativeMemoryTracking(int jdk, String flags) {
    OutsideWitness.assertAgrees(List.of(), Jdk.of(jdk), flags);
  }
}
