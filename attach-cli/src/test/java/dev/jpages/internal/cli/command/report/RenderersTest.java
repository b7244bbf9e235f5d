package dev.jpages.internal.cli.command.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.format.metrics.Metric;
import dev.jpages.internal.cli.shared.saved.ReportReader;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.cli.shared.saved.SavedReport;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The map, the page and the metrics, on saved reports that no sample would have written. */
class RenderersTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String REPORT =
      """
      {"schemaVersion": 1, "takenAt": "2026-12-21T10:15:30.123Z",
       "jvm": {"pid": 7, "main": "Shop", "vm": "HotSpot", "version": "17", "gc": "G1"},
       "source": {"layout": "agent", "sampledBy": "cli", "evidence": ["smaps"], "sampleMillis": 1, "notes": ["a"]},
       "areas": [
         {"name": "heap", "residentBytes": 8388608, "hugeBytes": 4194304,
          "parts": [{"name": "old", "residentBytes": 1, "hugeBytes": 0}, {"name": "free", "residentBytes": 1}],
          "map": {"cellBytes": 2097152, "segments": [
            {"start": "0xc0000000", "cells": "HHmsw.?", "parts": "001..00"},
            {"start": "0xffffffffff600000", "cells": "s"}]}},
         {"name": "native", "residentBytes": 100, "hugeBytesBounds": {"min": 0, "max": 50},
          "unknown": {"hugeBytes": "bounds only"}}],
       "total": {"residentBytes": 8388708}, "host": {"kernel": "6.1"},
       "findings": [
         {"id": "a", "severity": "problem", "area": "heap", "evidence": "b", "cause": "c", "fix": "d"},
         {"id": "a", "severity": "problem", "area": "heap", "evidence": "e", "cause": "c", "fix": "d"}]}
      """;

  /** The report with the value at each JSON pointer replaced. */
  private static Report with(Object... changes) throws IOException {
    JsonNode tree = JSON.readTree(REPORT);
    for (int i = 0; i < changes.length; i += 2) {
      String pointer = (String) changes[i];
      int cut = pointer.lastIndexOf('/');
      ((ObjectNode) tree.at(pointer.substring(0, cut)))
          .set(pointer.substring(cut + 1), JSON.valueToTree(changes[i + 1]));
    }
    return ReportReader.read(JSON.writeValueAsBytes(tree));
  }

  private static String render(Format format, Report... history) {
    return Rendering.of(
        format,
        SavedJvm.group(
            Stream.of(history).map(report -> new SavedReport(report, "a file")).toList()),
        Style.PLAIN,
        true);
  }

  @Test
  void drawsEachKindAndThePartsBeneath() throws IOException {
    assertThat(MapText.render(with(), Style.PLAIN))
        .endsWith(
            """
            heap, 2.0 MiB a cell; beneath: O old
                    0xc0000000  ##+-w.? -
                                OO   OO
            """);
  }

  @Property(tries = 50, seed = "1")
  void theMapFitsAnyTerminalAndLosesNoCell(
      @ForAll @IntRange(min = 20, max = 300) int columns,
      @ForAll @IntRange(min = 1, max = 1024) int cells)
      throws IOException {
    String text =
        MapText.render(
            with("/areas/0/map/segments/0/cells", "H".repeat(cells)),
            new Style(columns, false, true));
    assertThat(text.lines()).allMatch(line -> line.length() <= columns);
    assertThat(text.substring(text.indexOf("heap")).chars().filter(c -> c == '█')).hasSize(cells);
  }

  @Test
  void saysThatAMapIsDamagedOrMissing() throws IOException {
    String segment = "/areas/0/map/segments/0/";
    for (Report report :
        List.of(
            with("/areas/0/map/cellBytes", 0),
            with("/areas/0/map/cellBytes", 3),
            with(segment + "start", "0x"),
            with(segment + "start", "0x1ffffffffffffffff"),
            with(segment + "cells", "H\033"),
            with(segment + "cells", "H".repeat(100_000)))) {
      assertThat(List.of(render(Format.TABLE, report), render(Format.HTML, report)))
          .allMatch(text -> text.contains("map is damaged"));
    }
    assertThat(render(Format.TABLE, with("/areas/0/map", null))).contains("holds no page map");
  }

  @Provide
  Arbitrary<String> hostileText() {
    return Arbitraries.of(
            "<x>",
            "</script>",
            "\"",
            "'",
            "\\",
            "\n",
            "\r",
            "\033[2J",
            "\u009b",
            "\u202e",
            "\0",
            "} 1",
            "9",
            "0x",
            "&",
            "a",
            "😀")
        .list()
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<String> textFields() {
    return Arbitraries.of(
        "/jvm/main",
        "/jvm/version",
        "/jvm/gc",
        "/host/kernel",
        "/areas/1/name",
        "/areas/1/unknown/hugeBytes",
        "/areas/0/parts/0/name",
        "/areas/0/map/segments/0/start",
        "/areas/0/map/segments/0/cells",
        "/areas/0/map/segments/0/parts",
        "/findings/0/id",
        "/findings/0/severity",
        "/findings/0/area",
        "/findings/0/evidence",
        "/findings/0/cause",
        "/findings/0/fix");
  }

  @Property(tries = 250, seed = "2")
  void foreignTextStaysText(@ForAll("textFields") String field, @ForAll("hostileText") String text)
      throws IOException {
    Report report = with(field, text);
    for (Format format : List.of(Format.TABLE, Format.HTML, Format.PROMETHEUS)) {
      assertThat(render(format, with(), report)).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
    }
    assertThat(render(Format.HTML, with(), report))
        .doesNotContain("<x>")
        .containsOnlyOnce("</script>");
    assertThat(render(Format.PROMETHEUS, report).lines())
        .doesNotHaveDuplicates()
        .allMatch(
            line ->
                line.matches(
                    "# (HELP|TYPE) .*|jpages_\\w+\\{(\\w+=\"([^\"\\\\]|\\\\.)*\",?)+\\}"
                        + " [-0-9.E]+"));
  }

  @Test
  void anUnknownValueIsAnAbsentSeries() throws IOException {
    assertThat(render(Format.PROMETHEUS, with()))
        .contains(
            "jpages_area_huge_ratio{area=\"heap\",main=\"Shop\",pid=\"7\"} 0.5\n",
            "jpages_area_huge_max_bytes{area=\"native\",main=\"Shop\",pid=\"7\"} 50.0\n")
        .doesNotContain(
            "huge_bytes{area=\"native\"",
            "huge_ratio{area=\"native\"",
            "swapped_bytes",
            "hugetlb_",
            "requested");
  }

  @Test
  void anUnknownFigureIsAGapInTheTimeline() throws IOException {
    String page =
        render(
            Format.HTML,
            with("/takenAt", "2026-12-21T10:00:00Z"),
            with("/takenAt", "2026-12-21T10:01:00Z", "/areas/0/hugeBytes", null),
            with("/takenAt", "2026-12-21T10:02:00Z"),
            with("/takenAt", "2026-12-21T10:04:00Z"));
    assertThat(page).contains("d=\"M0.0 500.0M500.0 500.0L1000.0 500.0\"");
  }

  @Test
  void eachJvmOfADirectoryHasItsOwnTimeline() throws IOException {
    List<Report> reports =
        new ArrayList<>(List.of(with(), with("/takenAt", "2026-12-21T10:00:00Z")));
    for (int pid = 11; pid <= 18; pid++) {
      reports.add(with("/jvm/pid", pid, "/jvm/main", "JCmd"));
    }
    assertThat(render(Format.HTML, reports.toArray(Report[]::new)))
        .containsSubsequence(
            "id=\"timeline\"",
            "pid 18",
            "1 dump",
            "pid 7",
            "2 dumps",
            "pid 17",
            "1 dump",
            "Not drawn: 1 of 9",
            "pid 11",
            "--jvm");
  }

  @Test
  void theDocsAndTheFleetFilesNameTheMetricsThatExist() throws IOException {
    Set<String> metrics =
        Stream.of(Metric.values()).map(Metric::toString).collect(Collectors.toSet());
    assertThat(metricsIn("docs/prometheus.md")).isEqualTo(metrics);
    for (String file : List.of("alerts.yml", "alerts-test.yml", "grafana-dashboard.json")) {
      assertThat(metricsIn("deploy/" + file)).isNotEmpty().isSubsetOf(metrics);
    }
  }

  private static Set<String> metricsIn(String file) throws IOException {
    return Pattern.compile("jpages_[a-z_]+")
        .matcher(Files.readString(Path.of("..", file)))
        .results()
        .map(found -> found.group())
        .collect(Collectors.toSet());
  }
}
