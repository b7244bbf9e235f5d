package dev.jpages.internal.cli.shared.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs and directories, as people really keep them. */
class SavedReportsTest {
  private static final String REPORT =
      """
      {"schemaVersion":1,"takenAt":"%s","jvm":{"pid":%d,"main":"%s","flags":{"MaxHeapSize":1048576}},\
      "source":{"layout":"agent","sampledBy":"cli","evidence":[],"sampleMillis":1%s},\
      "areas":[{"name":"heap","residentBytes":1048576}],"total":{"residentBytes":1048576},\
      "host":{},"findings":[]}\
      """;

  @TempDir Path directory;

  private static String report(int second) {
    return REPORT.formatted(Instant.ofEpochSecond(second), 7, "Shop", "");
  }

  private static String indented(int second) throws IOException {
    return new ObjectMapper().readTree(report(second)).toPrettyString();
  }

  private void dump(int second, int pid, String main, String trigger) throws IOException {
    String dump =
        ",\"dump\":{\"trigger\":\"%s\",\"intervalMillis\":1,\"effectiveIntervalMillis\":1}";
    Files.writeString(
        directory.resolve("jpages-%d-%06d.json".formatted(pid, second)),
        REPORT.formatted(Instant.ofEpochSecond(second), pid, main, dump.formatted(trigger)));
  }

  private SavedReports open(String text) throws IOException {
    return open(text.getBytes(UTF_8));
  }

  private SavedReports open(byte[] bytes) throws IOException {
    return SavedReports.open(Files.write(directory.resolve("log"), bytes).toString());
  }

  private static List<Long> seconds(SavedJvm jvm) {
    return jvm.reports().stream().map(saved -> saved.takenAt().getEpochSecond()).toList();
  }

  private static void assertHolds(SavedReports saved, Long... seconds) {
    assertThat(saved.damaged()).isEmpty();
    assertThat(saved.jvms()).hasSize(1);
    assertThat(seconds(saved.jvms().get(0))).containsExactly(seconds);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aWatchLogOpensWithAnyMarkAndLineEnd(String encoding) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      for (String end : List.of("\n", "\r\n", "\r", "\n\n \n", "")) {
        String log = mark + report(1) + end + report(2) + end + report(3).substring(0, 99);
        assertHolds(open(log.getBytes(Charset.forName(encoding))), 1L, 2L);
      }
    }
  }

  @Test
  void aLogOpensWithItsFieldsInAnyOrder() throws IOException {
    String log = "\ufeff" + report(1) + "\n" + report(2) + "\n";
    assertHolds(
        open(log.replace("\"schemaVersion\":1,", "").replace("[]}\n", "[],\"schemaVersion\":1}\n")),
        1L,
        2L);
  }

  @Test
  void reportsAreFoundAmongLogLines() throws IOException {
    String noise = "Picked up JAVA_TOOL_OPTIONS: {\n{\"level\":\"info\"}\n[main] \"open {\n";
    assertHolds(open(noise + indented(1) + "\n" + noise), 1L);
    assertHolds(open(noise + "Dec 21 jpages[4]: " + report(1) + "\n" + noise + report(2)), 1L, 2L);
    assertHolds(open((noise + indented(1)).replaceAll("(?m)^", "10:15:30.123Z ")), 1L);
    assertHolds(open("[\n" + indented(1) + ",\n" + indented(2) + "\n]"), 1L, 2L);
    assertThat(open(noise + report(1)).jvms().get(0).newest().origin()).endsWith("log, line 4");
  }

  @Property(seed = "1", tries = 100)
  void aLogThatIsCutAnywhereKeepsItsWholeReports(@ForAll @IntRange(max = 999) int cut)
      throws IOException {
    String last = report(2);
    Path log = Files.createTempFile("jpages", ".jsonl");
    try {
      Files.writeString(log, report(1) + "\n" + last.substring(0, cut % last.length()));
      assertHolds(SavedReports.open(log.toString()), 1L);
    } finally {
      Files.delete(log);
    }
  }

  @Test
  void aDamagedReportIsNamedAndNeverReplacedByAnOlderOne() throws IOException {
    SavedReports inTheMiddle = open(report(1) + "\n" + report(2).substring(0, 70) + report(3));
    inTheMiddle.requireNewestIntact();
    assertThat(inTheMiddle.damaged()).singleElement().asString().contains("line 2 is cut off");
    assertThat(seconds(inTheMiddle.jvms().get(0))).containsExactly(1L, 3L);

    SavedReports atTheEnd = open(report(1) + "\n" + report(2).replace("n\":1", "n\":2"));
    assertThatThrownBy(atTheEnd::requireNewestIntact)
        .hasMessageContaining("line 2 has schema version 2");
    assertThatThrownBy(() -> open("starting\n" + report(1).substring(0, 70)))
        .hasMessageContaining("line 2 is cut off");
  }

  @Test
  void aTimeMustBeOneAndAWholeNumberMayHaveAPoint() throws IOException {
    String time = "1970-01-01T00:00:01Z";
    for (String wrong :
        List.of("yesterday", "", "1970-01-01T00:00:01", "+999999999-01-01T00:00Z")) {
      assertThatThrownBy(() -> open(report(1).replace(time, wrong)))
          .hasMessageContaining("takenAt must be a time");
    }
    assertHolds(open(report(1).replace(time, "1970-01-01 02:00:01+02:00")), 1L);
    assertHolds(open(report(1).replace(time, "1970-01-01T05:30:01+0530")), 1L);
    Report plain = ReportReader.read(report(1).getBytes(UTF_8));
    for (String number : List.of("1048576.0", "1.048576e6")) {
      assertThat(ReportReader.read(report(1).replace("1048576", number).getBytes(UTF_8)))
          .isEqualTo(plain);
    }
    assertThatThrownBy(() -> open(report(1).replace("1048576", "1048576.5")))
        .hasMessageContaining("must be a whole number");
  }

  @Test
  void aSharedDirectoryIsSortedByJvmAndByRun() throws IOException {
    dump(1, 7, "Shop", "start");
    dump(2, 7, "Shop", "interval");
    dump(3, 7, "Shop", "start");
    dump(4, 9, "JCmd", "exit");
    dump(5, 7, "Shop", "interval");
    dump(6, 9, "JCmd", "exit");
    SavedReports saved = SavedReports.open(directory.toString());
    assertThat(saved.jvms())
        .map(SavedReportsTest::seconds)
        .containsExactly(List.of(1L, 2L), List.of(4L), List.of(3L, 5L), List.of(6L));
    assertThat(saved.matching("shop")).hasSize(2).isEqualTo(saved.matching("7"));
    assertThatThrownBy(() -> saved.matching("kafka")).hasMessageContaining("'kafka'");
  }

  @Test
  void aLongLogIsThinnedAndLosesNoJvm() throws IOException {
    StringBuilder log = new StringBuilder();
    for (int second = 0; second < 4100; second++) {
      log.append(REPORT.formatted(Instant.ofEpochSecond(second), second == 5 ? 8 : 7, "Shop", ""))
          .append(" ".repeat(4096))
          .append('\n');
    }
    assertThat(log.length()).isGreaterThan(ReportReader.MAX_BYTES);
    List<SavedJvm> jvms = open(log.toString()).jvms();
    assertThat(seconds(jvms.get(0))).containsExactly(5L);
    assertThat(seconds(jvms.get(1))).hasSize(1026).startsWith(0L, 4L, 8L).endsWith(4096L, 4099L);
  }
}
