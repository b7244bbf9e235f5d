package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.util.List;
import java.util.stream.Stream;

/** Asserts that a report came from outside, and why. */
final class Fallback {
  private Fallback() {}

  static JsonReport assertFor(Target target, String reason, String... options) {
    return assertFor(List.of(), target, reason, options);
  }

  static JsonReport assertFor(
      List<String> prefix, Target target, String reason, String... options) {
    Needs.outsideAccess();
    Run run =
        Jpages.run(
            prefix,
            Stream.concat(Stream.of("report", target.id(), "--format", "json"), Stream.of(options))
                .toArray(String[]::new));
    JsonReport report = run.report();
    assertThat(report.text("/source/layout")).isEqualTo("outside");
    assertThat(run.err()).hasLineCount(1).contains(reason);
    assertThat(report.notes()).contains(reason);
    assertThat(report.heap("residentBytes")).isPositive();
    return report;
  }
}
