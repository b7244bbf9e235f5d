package dev.jpages.testapps.memory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import java.util.List;

/** The native area of a report. */
record NativeArea(JsonReport report) {
  static final long MIB = 1 << 20;

  /** Without compilers, a JVM mallocs next to nothing while a test builds its memory. */
  static final String QUIET = "-Xint";

  NativeArea {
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

  long freed() {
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
