package dev.jpages.testapps.memory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Next to all memory of a real service has a name. */
@Tag("slow")
class ServicesIT {
  private static final double MOST_UNNAMED = 0.02;

  @Test
  void springBoot() {
    assertNamedUnderLoad(Service.SPRING_BOOT, 17);
  }

  @Test
  void kafka() {
    assertNamedUnderLoad(Service.KAFKA, 21);
  }

  @Test
  void luceneWithNetty() {
    assertNamedUnderLoad(Service.LUCENE_WITH_NETTY, 25);
  }

  private static void assertNamedUnderLoad(Service service, int jdk) {
    try (Target target = service.start(List.of(), Jdk.of(jdk), List.of("-XX:+UseG1GC"))) {
      target.ask("load 2");
      target.send("load 1000");

      for (int i = 0; i < 3; i++) {
        assertLittleIsUnnamed(service, NativeArea.fromOutside(target));
      }

      // The kernel's total holds still only while the service does.
      Run.of("kill", "-STOP", target.id()).succeeded();
      try {
        NativeArea area = NativeArea.fromOutside(target);
        assertLittleIsUnnamed(service, area);
        assertThat(sumOfAreas(area.report()))
            .isEqualTo(Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum());
      } finally {
        Run.of("kill", "-CONT", target.id());
      }
    }
  }

  private static void assertLittleIsUnnamed(Service service, NativeArea area) {
    long total = sumOfAreas(area.report());
    double share = (double) area.resident("unnamed") / total;
    System.out.printf("%s: %.2f%% of %d MiB is unnamed%n", service, 100 * share, total >> 20);
    assertThat(share).as("unnamed, in %s", area.json()).isLessThanOrEqualTo(MOST_UNNAMED);
  }

  private static long sumOfAreas(JsonReport report) {
    long sum = 0;
    for (JsonNode area : report.json().get("areas")) {
      sum += area.path("residentBytes").asLong();
    }
    return sum;
  }
}
