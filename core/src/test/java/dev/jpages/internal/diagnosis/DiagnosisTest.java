package dev.jpages.internal.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.report.Total;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
  @Test
  void theDocsListEveryFindingAndNoOther() throws IOException {
    String page = Files.readString(Path.of("../docs/findings.md"));
    assertThat(
            Pattern.compile("(?m)^\\| `([a-z-]+)` \\| (Problem|Warning|Info)")
                .matcher(page)
                .results()
                .map(row -> row.group(1)))
        .containsExactlyInAnyOrderElementsOf(Diagnosis.ids());
  }

  @Test
  void aSavedReportThatHoldsNextToNothingHasNoFindings() {
    Jvm jvm = new Jvm(1, null, null, null, null, Map.of("UseLargePages", true), Map.of());
    Host host =
        new Host(null, null, null, null, null, null, null, null, null, null, null, null, Map.of());
    assertThat(
            Diagnosis.of(
                new Report(
                    1,
                    "",
                    jvm,
                    new Source("outside", "cli", List.of(), 0, List.of(), null),
                    Area.NAMES.stream().map(name -> Area.unknown(name, "not located")).toList(),
                    new Total(1L, null, null, null, null, null, Map.of()),
                    host,
                    List.of())))
        .isEmpty();
  }
}
