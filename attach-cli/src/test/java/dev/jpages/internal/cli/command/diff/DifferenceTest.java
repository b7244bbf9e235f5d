package dev.jpages.internal.cli.command.diff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.cli.shared.format.Samples;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Report;
import org.junit.jupiter.api.Test;

class DifferenceTest {
  private static String text(Report before, Report after) {
    return DifferenceText.render(before, after, Style.PLAIN);
  }

  @Test
  void namesThePartThatGrew() {
    assertThat(text(Samples.leaking(0), Samples.leaking(5)))
        .contains("672 MiB resident (+50 MiB; native/malloc-arenas +50 MiB)")
        .containsPattern("\nnative/malloc-arenas +64 MiB -> 114 MiB +\\+50 MiB")
        .doesNotContain("malloc-main", "code-cache");
  }

  @Test
  void aPartOfAReportWithoutPartsIsUnknownAndNotZero() {
    Report older = Samples.parse(Samples.leakingJson(0).replace("\"parts\"", "\"ignored\""));
    assertThat(text(older, Samples.leaking(5)))
        .contains("native +50 MiB")
        .doesNotContain("malloc-arenas");
    assertThat(Difference.between(older, Samples.leaking(5)).areas())
        .filteredOn(area -> area.name().equals("native/malloc-arenas"))
        .singleElement()
        .satisfies(area -> assertThat(area.before().residentBytes()).isNull());
  }

  @Test
  void aFlagThatFollowsFromAnotherIsDerived() {
    String before = Samples.leakingJson(0);
    assertThat(
            text(
                Samples.parse(before),
                Samples.parse(before.replace("Pages\": false", "Pages\": true"))))
        .containsPattern("flags.UseTransparentHugePages +false +true\n")
        .containsPattern("flags.UseLargePages +false +true +derived by the JVM\n")
        .containsOnlyOnce("flags.UseLargePages");
    assertThat(
            text(
                Samples.parse(before),
                Samples.parse(before.replace("LargePages\": false", "LargePages\": true"))))
        .containsPattern("flags.UseLargePages +false +true")
        .doesNotContain("derived");
  }
}
