package dev.jpages.internal.cli.command.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.Samples;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.cli.shared.saved.SavedReport;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Finding;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Parts, lower bounds, files and costs in each format. */
class PartsAndBoundsTest {
  private static String render(Format format, Style style, int minutes) {
    List<SavedReport> reports =
        IntStream.range(0, minutes)
            .mapToObj(minute -> new SavedReport(Samples.leaking(minute), "a file"))
            .toList();
    return Rendering.of(format, SavedJvm.group(reports), style, false);
  }

  @Test
  void theTableShowsLargePartsAndNeverCallsABoundExact() {
    assertThat(render(Format.TABLE, Style.PLAIN, 1))
        .contains("50% on mid-size folios", "heap: its memory file holds 1.0 GiB")
        .containsPattern("\n  malloc-arenas +64 MiB")
        .doesNotContain("malloc-main")
        .containsPattern("\ndirect-buffers \\(3\\+\\) +4.0 MiB +at least 4.0 MiB +at least 0 B")
        .contains("at least direct-buffers: FFM", "at least 32 MiB of it has been freed")
        .contains("/data/<i>.idx", "/lib/libjvm.so", "cost  About 95 MiB more.");
  }

  @Test
  void theTableFitsANarrowTerminal() {
    for (int columns = 40; columns < Style.WIDTH; columns++) {
      String table = render(Format.TABLE, new Style(columns, false, true), 1);
      assertThat(table.lines().mapToInt(String::length).max().orElseThrow())
          .as(table)
          .isLessThanOrEqualTo(columns);
      assertThat(table).containsPattern("\nheap .*512 MiB").containsPattern("\ntotal .*0%");
    }
  }

  @Test
  void thePageShowsThemTooAndALeakIsTheOneLineThatRises() {
    String page = render(Format.HTML, Style.PLAIN, 3);
    assertThat(page)
        .contains(
            "data-part=\"malloc-main\"",
            ">at least 4.0 MiB<",
            "/data/&lt;i&gt;.idx",
            "/lib/libjvm.so",
            "<dt>Cost</dt><dd>About 95 MiB more.");
    Matcher line = Pattern.compile("data-growth=\"([^\"]+)\".*? d=\"([^\"]+)\"").matcher(page);
    Map<String, String> lines =
        line.results().collect(Collectors.toMap(found -> found.group(1), found -> found.group(2)));
    for (String rising : List.of("native/malloc-arenas", "native", "total")) {
      assertThat(lines.remove(rising)).isEqualTo("M0.0 1000.0L500.0 500.0L1000.0 0.0");
    }
    assertThat(lines).containsKeys("heap", "native/malloc-main");
    assertThat(lines.values()).containsOnly("M0.0 1000.0L500.0 1000.0L1000.0 1000.0");
    assertThat(page)
        .containsOnlyOnce("mover\" data-growth")
        .contains("mover\" data-growth=\"native/malloc-arenas");
  }

  @Test
  void thePageSetsEachAlternativeAndEachCommandApart() {
    Finding finding =
        new Finding(
            "id",
            "info",
            null,
            "seen",
            "cause",
            "restart\nor put this first:\nwrap <it>",
            List.of("a", "b"),
            null);
    SavedJvm jvm = SavedJvm.of(Samples.leaking(0).withFindings(List.of(finding)));
    assertThat(Rendering.of(Format.HTML, List.of(jvm), Style.PLAIN, false).replace("\n", ""))
        .contains("<div class=\"alternative\"><p>restart</p></div>")
        .contains("<p>or put this first:</p><pre>wrap &lt;it&gt;</pre></div>");
  }

  @Test
  void theMetricsHaveEachPartAndMarkEachBound() {
    assertThat(
            render(Format.PROMETHEUS, Style.PLAIN, 1)
                .replace("main=\"com.example.shop.ShopApplication\",", ""))
        .contains(
            "jpages_area_part_resident_bytes{area=\"native\",part=\"malloc-main\",pid=\"7\"}"
                + " 2097152.0",
            "jpages_area_freed_bytes{area=\"native\",pid=\"7\"} 3.3554432E7",
            "jpages_area_held_bytes{area=\"heap\",pid=\"7\"} 1.073741824E9",
            "jpages_area_lower_bound{area=\"native\",field=\"freedBytes\",pid=\"7\"} 1.0",
            "jpages_jvm_info{allocator=\"glibc\"")
        .doesNotContain("huge_max_bytes{area=\"direct-buffers\"");
  }
}
