package dev.jpages.internal.cli.command.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.cli.shared.saved.ReportReader;
import dev.jpages.internal.report.Report;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsTest {
  private static Report report(String version, String heap) {
    return ReportReader.read(
        """
        {"schemaVersion": 1, "takenAt": "2026-12-21T10:15:30Z", "jvm": {"pid": 1, "version": "%s"}, "source": {"layout": "", "sampledBy": "", "evidence": [], "sampleMillis": 1},
         "areas": [{"name": "heap", %s}], "total": {"residentBytes": 1000}, "host": {},
         "findings": [{"id": "swapped", "severity": "warning", "evidence": "", "cause": "", "fix": ""}]}\
        """
            .formatted(version, heap.replace('\'', '"'))
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          PASS    | 25 | 'residentBytes': 1000, 'hugeBytes': 900
          FAIL    | 25 | 'residentBytes': 100000, 'hugeBytes': 89999
          FAIL    | 25 | 'residentBytes': 1000, 'hugeBytes': 950, 'inUse': {'residentBytes': 50, 'hugeBytes': 0}
          FAIL    | 25 | 'residentBytes': 1000, 'hugeBytes': 500, 'inUse': {'residentBytes': 50, 'hugeBytes': 50}
          PASS    | 25 | 'residentBytes': 1000, 'hugeBytesBounds': {'min': 900, 'max': 1000}
          UNKNOWN | 25 | 'residentBytes': 1000, 'hugeBytesBounds': {'min': 899, 'max': 1000}
          FAIL    | 25 | 'residentBytes': 1000, 'hugeBytesBounds': {'min': 0, 'max': 899}
          UNKNOWN | 25 | 'residentBytes': 1000, 'hugeBytes': 950, 'inUse': {'residentBytes': 50, 'hugeBytesBounds': {'min': 0, 'max': 50}}
          UNKNOWN | 25 | 'residentBytes': 1000, 'hugeBytes': 950, 'inUse': null, 'unknown': {'inUse': 'the tables moved'}
          PASS    | 25 | 'residentBytes': 1000, 'hugeBytes': 1000, 'inUse': null, 'unknown': {'inUse': 'the tables moved'}
          PASS    | 11 | 'residentBytes': 1000, 'hugeBytes': 950, 'inUse': null, 'unknown': {'inUse': 'the collector\\u0027s tables are read on JDK 17 and later'}
          UNKNOWN | 11 | 'residentBytes': 1000, 'hugeBytes': 950, 'inUse': null, 'unknown': {'inUse': 'the tables moved'}
          UNKNOWN | 25 | 'residentBytes': 0, 'hugeBytes': 0
          UNKNOWN | 25 | 'residentBytes': null, 'hugeBytes': null
          """)
  void minHugeJudgesTheLowerShareAndNeverPassesTheUnknown(
      Verdict.Outcome outcome, String version, String heap) {
    assertThat(new MinHuge("90%").judge(report(version, heap)).outcome()).isEqualTo(outcome);
  }

  @Test
  void aShareThatFailsNeverReadsAsTheThreshold() {
    assertThat(
            new MinHuge("90")
                .judge(report("25", "'residentBytes': 100000, 'hugeBytes': 89999"))
                .seen())
        .contains("89.9%");
  }

  @Test
  void nothingPassesOnALowerBound() {
    Report report =
        report(
            "25",
            "'residentBytes': 2048, 'hugeBytes': 2048, 'swappedBytes': 1024,"
                + " 'lowerBounds': {'residentBytes': 'arenas', 'swappedBytes': 'arenas'}");
    assertThat(
            Stream.of(
                    new MinHuge("0"),
                    new MinHuge("90"),
                    SizeLimit.minResident("1k"),
                    SizeLimit.minResident("1g"),
                    SizeLimit.maxSwapped("1g"),
                    SizeLimit.maxSwapped("0"))
                .map(condition -> condition.judge(report).outcome().name()))
        .containsExactly("UNKNOWN", "UNKNOWN", "UNKNOWN", "UNKNOWN", "UNKNOWN", "FAIL");
  }

  @Test
  void aFindingWhoseFactsAreMissingIsNotRuledOut() {
    Report report = report("25", "'residentBytes': 1024, 'hugeBytes': 0");
    assertThat(new FailOn("malloc-retained").judge(report).outcome())
        .isEqualTo(Verdict.Outcome.UNKNOWN);
    assertThat(new FailOn("problem").judge(report).seen()).contains("facts for malloc-retained");
  }

  @Test
  void sizesAndFindings() {
    Report report = report("25", "'residentBytes': 1024, 'hugeBytes': 0, 'swappedBytes': 1");
    assertThat(
            Stream.of(
                    SizeLimit.minResident("1k"),
                    SizeLimit.minResident("1025"),
                    SizeLimit.maxSwapped("1"),
                    SizeLimit.maxSwapped("0"),
                    SizeLimit.maxSwapped("native=1g"),
                    new FailOn("swapped"),
                    new FailOn("warning"),
                    new FailOn("problem"),
                    new FailOn("fragmented"))
                .map(condition -> condition.judge(report).outcome().name()))
        .containsExactly("PASS", "FAIL", "PASS", "FAIL", "UNKNOWN", "FAIL", "FAIL", "PASS", "PASS");
    assertThat(new FailOn("fragmented").judge(report("25", "'residentBytes': null")).outcome())
        .isEqualTo(Verdict.Outcome.UNKNOWN);
  }
}
