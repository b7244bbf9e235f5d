package dev.jpages.testapps.memory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The printed cost of the THP flag, against what a real service grows by with it. */
@Tag("slow")
class ThpCostIT {
  private static final double FACTOR = 1.5;
  private static final double MIB = 1 << 20;
  private static final Pattern GROWTH = Pattern.compile("grows by about ([\\d.]+) MiB");

  /** G1 sizes the heap by its pause times, and so differs between runs by more than THP adds. */
  private static final List<String> FIXED_SIZES = List.of("-XX:+UseG1GC", "-Xms1g", "-Xmn128m");

  @Test
  void springBoot() {
    assertEstimateIsNearGrowth(Service.SPRING_BOOT);
  }

  @Test
  void kafka() {
    assertEstimateIsNearGrowth(Service.KAFKA);
  }

  private static void assertEstimateIsNearGrowth(Service service) {
    Needs.thpMode("madvise");
    Needs.outsideAccess();
    Loaded small = load(service, List.of());
    Loaded huge = load(service, List.of("-XX:+UseTransparentHugePages"));

    double estimate = printedGrowth(small.report());
    double growth = (huge.resident() - small.resident()) / MIB;
    System.out.printf("%s: estimate %.0f MiB, growth %.0f MiB%n", service, estimate, growth);
    assertThat(huge.report().heapHugeShare()).isGreaterThan(0.9);
    assertThat(growth).isBetween(estimate / FACTOR, estimate * FACTOR);
  }

  private record Loaded(JsonReport report, long resident) {}

  private static Loaded load(Service service, List<String> moreFlags) {
    List<String> flags = new ArrayList<>(FIXED_SIZES);
    flags.addAll(moreFlags);
    try (Target target = service.start(List.of(), Jdk.current(), flags)) {
      target.ask("load 2");
      // What the compilers have freed differs between runs too.
      Run.of(Jdk.current().tool("jcmd"), target.id(), "System.trim_native_heap").succeeded();
      JsonReport report = target.report("--no-agent");
      return new Loaded(
          report, Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum());
    }
  }

  private static double printedGrowth(JsonReport report) {
    assertThat(report.findingIds()).contains("not-requested");
    JsonNode finding =
        report.json().get("findings").get(report.findingIds().indexOf("not-requested"));
    Matcher growth = GROWTH.matcher(finding.get("cost").asText());
    assertThat(growth.find()).as("%s", finding).isTrue();
    return Double.parseDouble(growth.group(1));
  }
}
