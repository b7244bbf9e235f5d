package dev.jpages.testapps.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import java.util.List;

/** The native area of a report. */
public record NativeArea(JsonReport report) {
  static final long MIB = 1 << 20;

  /** Without compilers, a JVM mallocs next to nothing while a test builds its memory. */
  static final String QUIET = "-Xint";

  /** By default glibc makes eight arenas for each core, and further threads share them. */
  static final String OWN_ARENAS = "MALLOC_ARENA_MAX=256";

  public NativeArea {
    JsonNode area = report.area("native");
    long sum = 0;
    for (JsonNode part : area.path("parts")) {
      sum += part.get("residentBytes").asLong();
    }
    assertThat(sum).as("the parts of %s", area).isEqualTo(report.figure("native", "residentBytes"));
  }

  static NativeArea fromOutside(Target target) {
    Needs.outsideAccess();
    return new NativeArea(target.report("--no-agent"));
  }

  JsonNode json() {
    return report.area("native");
  }

  List<String> partNames() {
    return json().path("parts").findValuesAsText("name");
  }

  JsonNode part(String name) {
    assertThat(partNames()).contains(name);
    return json().path("parts").get(partNames().indexOf(name));
  }

  long resident(String part) {
    return part(part).get("residentBytes").asLong();
  }

  /** Asserts that a part has grown by so much, within 3%. */
  public void assertGrew(NativeArea before, String part, long bytes) {
    assertThat(resident(part) - before.resident(part))
        .as(part)
        .isCloseTo(bytes, withinPercentage(3));
  }

  public long freed() {
    return report.figure("native", "freedBytes");
  }

  String allocator() {
    return json().path("allocator").asText();
  }

  /** Why the field is only a lower bound; empty if it is exact. */
  String lowerBound(String field) {
    return json().path("lowerBounds").path(field).asText();
  }
}
