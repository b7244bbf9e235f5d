package dev.jpages.internal.cli.shared.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.jpages.internal.Reports;
import dev.jpages.internal.cli.command.diff.DifferenceText;
import dev.jpages.internal.cli.command.report.Rendering;
import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.sample.SampleOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportReaderTest {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  // Written by the first release. It never changes: every later one must read it whole.
  private static final String STORED = stored();
  private static final Report REPORT = read(STORED);

  private static String stored() {
    try (InputStream in = ReportReaderTest.class.getResourceAsStream("/report-v1.json")) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Report read(String json) {
    return ReportReader.read(json.getBytes(UTF_8));
  }

  @Test
  void aStoredReportOpensWhole() throws IOException {
    assertThat(MAPPER.readTree(JsonWriter.compact(REPORT))).isEqualTo(MAPPER.readTree(STORED));
  }

  @Test
  void theAgentsWriterAndTheReaderAgreeOnALiveReport() throws IOException {
    LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
    try (Locator locator = new Locator(self)) {
      Report live =
          new Reports(self, ScanIoctl.Opener.NONE, Source.AGENT)
              .take(locator, Source.AGENT, new SampleOptions(null, true, true));
      assertThat(read(JsonWriter.compact(live))).isEqualTo(live);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsTheSameInAnyEncodingWithAMarkOrCrLf(String encoding) {
    for (String mark : List.of("", "\ufeff")) {
      assertThat(
              ReportReader.read(
                  (mark + STORED + "\n").replace("\n", "\r\n").getBytes(Charset.forName(encoding))))
          .isEqualTo(REPORT);
    }
  }

  @Test
  void readsTheSameReorderedAndWithFieldsOfALaterRelease() throws IOException {
    ObjectNode tree = (ObjectNode) MAPPER.readTree(STORED);
    tree.withObject("/areas/0").putArray("novelty").add(1);
    Report sorted =
        read(
            MAPPER.writer().with(JsonNodeFeature.WRITE_PROPERTIES_SORTED).writeValueAsString(tree));
    assertThat(sorted).isEqualTo(REPORT);
    assertThat(Format.values())
        .allSatisfy(
            format ->
                assertThat(Rendering.of(format, List.of(SavedJvm.of(sorted)), Style.PLAIN, true))
                    .isEqualTo(
                        Rendering.of(format, List.of(SavedJvm.of(REPORT)), Style.PLAIN, true)));
  }

  @Test
  void readsAReportWithOnlyTheEssentialFields() {
    Report report =
        read(
            """
            {"schemaVersion": 1, "takenAt": "2026-01-01T00:00:00.000Z", "jvm": {"pid": 1},
             "source": {"layout": "agent", "sampledBy": "cli", "evidence": [], "sampleMillis": 1},
             "areas": [{"name": "heap", "residentBytes": 2, "hugeBytes": 1, "inUse": {"residentBytes": 1, "hugeBytes": 1}}],
             "total": {"residentBytes": 2}, "host": {}, "findings": []}\
            """);
    assertThat(report.heap().swappedBytes()).isNull();
    assertThat(Format.values())
        .allSatisfy(
            format ->
                assertThat(Rendering.of(format, List.of(SavedJvm.of(report)), Style.PLAIN, true))
                    .contains("heap"));
  }

  @Property(seed = "1", tries = 400)
  void aFileThatIsCutAnywhereSaysSo(
      @ForAll @IntRange(max = 999_999) int cut, @ForAll boolean wide) {
    byte[] whole = STORED.getBytes(wide ? java.nio.charset.StandardCharsets.UTF_16 : UTF_8);
    assertThatThrownBy(() -> ReportReader.read(Arrays.copyOf(whole, 4 + cut % (whole.length - 4))))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("cut off");
  }

  @Property(seed = "1", tries = 400)
  void anyValueInAnyPlaceIsRefusedOrRenders(@ForAll Random random, @ForAll("values") String value)
      throws IOException {
    JsonNode tree = MAPPER.readTree(STORED);
    List<ObjectNode> objects = new ArrayList<>();
    collectObjects(tree, objects);
    ObjectNode owner = objects.get(random.nextInt(objects.size()));
    owner.set(
        List.copyOf(owner.properties()).get(random.nextInt(owner.size())).getKey(),
        MAPPER.readTree(value));
    Report report;
    try {
      report = read(tree.toString());
    } catch (BadInput refused) {
      assertThat(refused.line()).containsPattern("^(is not a|has schema).*; ");
      return;
    }
    assertThat(Format.values())
        .allSatisfy(
            format ->
                assertThat(Rendering.of(format, List.of(SavedJvm.of(report)), Style.PLAIN, true))
                    .doesNotContain("\033"));
    assertThat(DifferenceText.render(REPORT, report, Style.PLAIN)).doesNotContain("\033");
  }

  @Provide
  Arbitrary<String> values() {
    return Arbitraries.of(
        "null",
        "0",
        "-1",
        "1.5",
        "9223372036854775807",
        "1e400",
        "true",
        "\"\"",
        "\"\\u001b[2J\"",
        "[]",
        "[null]",
        "{}");
  }

  private static void collectObjects(JsonNode node, List<ObjectNode> into) {
    if (node instanceof ObjectNode object && !node.isEmpty() && !node.has("available")) {
      into.add(object);
    }
    node.forEach(child -> collectObjects(child, into));
  }

  @Test
  void refusesPastItsLimitsAndWhatIsNoSingleReport() {
    assertThatThrownBy(() -> read("[".repeat(100_000))).hasMessageContaining("32 levels");
    assertThatThrownBy(() -> read(STORED + STORED)).hasMessageContaining("more than one");
    assertThatThrownBy(() -> read(" ")).hasMessageContaining("empty");
    assertThatThrownBy(() -> read("Heap: 0% on huge pages")).hasMessageContaining("not valid JSON");
    assertThatThrownBy(() -> read("{\"schemaVersion\": 2, \"areas\": 5}"))
        .hasMessageContaining("schema version 2");
  }
}
