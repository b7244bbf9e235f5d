package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.report.HeapWitness;
import dev.jpages.testapps.targets.Brief;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -javaagent} dumps. */
class DumpsIT {
  private static final String FAST = ",interval=1ms,cpu=100%";

  private final Dumps dumps = new Dumps();

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void dumpsAtStartAtEachIntervalAndAtExit(int jdk) {
    try (Target target =
        Target.start(
            List.of(),
            Jdk.of(jdk),
            List.of(dumps.flag(",interval=100ms,cpu=100%"), HeapWitness.LOG),
            Idle.class,
            "32")) {
      dumps.awaitMore(3);
      HeapWitness witness = HeapWitness.of(target);
      target.endInput();
      assertThat(target.awaitEnd().succeeded().err()).isEmpty();
      List<JsonReport> reports = dumps.reports();
      assertThat(
              reports.stream()
                  .map(report -> report.text("/source/dump/trigger"))
                  .collect(Collectors.joining(" ")))
          .matches("start( interval){2,} exit");
      assertThat(dumps.names()).allMatch(name -> name.startsWith("jpages-" + target.id() + "-"));
      assertThat(Long.decode(reports.get(0).heap().at("/ranges/0/start").asText()))
          .isEqualTo(witness.start());
      assertThat(reports.get(reports.size() - 1).heap("inUse/residentBytes"))
          .isGreaterThan(32 << 20);
      assertThat(Path.of("/tmp/.jpages-" + target.id() + "-agent")).doesNotExist();
    }
  }

  @Test
  void worksThroughJavaToolOptionsForAProgramThatEndsAtOnce() {
    ProcessBuilder brief =
        new ProcessBuilder(Jdk.current().command(List.of(), Brief.class, "0", "7"));
    brief.environment().put("JAVA_TOOL_OPTIONS", "\"" + dumps.flag("") + "\"");
    assertThat(Run.of(brief, "").exited(7).err()).doesNotContain("jpages: ");
    assertThat(dumps.reports())
        .last()
        .satisfies(report -> assertThat(report.text("/source/dump/trigger")).isEqualTo("exit"));
  }

  @Test
  void aCostlySampleStretchesTheIntervalAndSaysSo() {
    try (Target target = Target.idle(dumps.flag(",interval=1ms"))) {
      dumps.awaitMore(2);
      JsonReport second = dumps.reports().get(1);
      assertThat(second.json().at("/source/dump/effectiveIntervalMillis").asLong())
          .isGreaterThan(20);
      assertThat(second.notes()).contains("stretched from 1ms");
      target.assertUnharmed();
    }
  }

  @Test
  void aLargeJvmOnJdk25IsScannedWithoutSmapsOrAWarning() {
    Needs.pagemapScan();
    List<String> flags =
        List.of(
            dumps.flag(",interval=50ms,cpu=100%"),
            "-XX:+UseG1GC",
            "-Xms1200m",
            "-Xmx1200m",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseTransparentHugePages",
            HeapWitness.LOG);
    try (Target target = Target.start(Users.ordinary(), Jdk.of(25), flags, Idle.class)) {
      dumps.awaitMore(1);
      JsonReport dump = dumps.reports().get(0);
      assertThat(dump.text("/source/evidence/0")).isEqualTo("pagemap-scan");
      HeapWitness.of(target).assertAgreesWith(dump);
      assertThat(target.err()).isEmpty();
    }
  }

  @Test
  void sigkillLeavesOnlyWholeDumps() throws InterruptedException {
    Random random = new Random(6);
    for (int round = 0; round < 5; round++) {
      try (Target target = Target.idle(dumps.flag(FAST + ",keep=5"))) {
        dumps.awaitMore(2);
        Thread.sleep(random.nextInt(100));
        target.signal("KILL");
        target.awaitEnd();
        assertThat(Proc.list(Path.of("/tmp")))
            .noneMatch(name -> name.startsWith(".jpages-" + target.id() + "-"));
      }
    }
    assertThat(dumps.reports()).hasSizeGreaterThanOrEqualTo(10);
  }

  @Test
  void staysFlatAndRemovesOnlyItsOwnDumps() throws IOException {
    assertFlatOver(200);
  }

  @Tag("slow")
  @Test
  void staysFlatOverTwoThousandDumps() throws IOException {
    assertFlatOver(2000);
  }

  private void assertFlatOver(int count) throws IOException {
    Files.createDirectories(dumps.directory());
    try (Target target =
        Target.idle(
            dumps.flag(FAST + ",keep=20"),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:CICompilerCount=1",
            "-XX:MarkSweepDeadRatio=0",
            "-XX:-UseTLAB")) {
      // Of an earlier run with the same pid, as in a container.
      Path foreign =
          Files.writeString(
              dumps.directory().resolve("jpages-" + target.id() + "-20200101T000000.000Z.json"),
              "{}");
      dumps.awaitMore(200);
      long[] before = footprint(target);
      dumps.awaitMore(count);
      long[] after = footprint(target);
      assertThat(after[0]).as("heap after GC").isLessThan(before[0] + (128 << 10));
      assertThat(after[1]).as("threads").isEqualTo(before[1]);
      assertThat(after[2]).as("descriptors").isLessThanOrEqualTo(before[2] + 1);
      target.endInput();
      assertThat(target.awaitEnd().err()).isEmpty();
      assertThat(Proc.list(dumps.directory()))
          .hasSize(21)
          .contains(foreign.getFileName().toString());
    }
  }

  /** The least of several looks, since a dump is nearly always under way. */
  private static long[] footprint(Target target) {
    return Stream.<LongSupplier>of(
            () -> Long.parseLong(target.ask("gc")),
            () -> Proc.threadNames(target.pid()).size(),
            () -> Proc.openFiles(target.pid()).size())
        .mapToLong(
            look ->
                LongStream.range(0, 20)
                    .map(
                        i -> {
                          LockSupport.parkNanos(3_000_000);
                          return look.getAsLong();
                        })
                    .min()
                    .orElseThrow())
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",intervall=5s | the options are",
        ",interval=soon | 30s",
        ",keep=0 | 1 or more",
        "/\033[2J/a,out=/proc/nowhere | cannot make the directory"
      })
  void aWrongOptionCostsOneLine(String options, String advice) {
    Run run =
        Run.of(Jdk.current().command(List.of(dumps.flag(options)), Brief.class, "0", "0"))
            .succeeded();
    assertThat(run.out()).isEqualTo("to standard output\n");
    assertThat(run.err().replace("to standard error\n", ""))
        .hasLineCount(1)
        .startsWith("jpages: ")
        .contains(advice);
  }

  @Test
  void aRemovedDirectoryCostsOneLine() throws IOException {
    try (Target target = Target.idle(dumps.flag(",interval=50ms,cpu=100%"))) {
      dumps.awaitMore(1);
      Files.move(dumps.directory(), dumps.directory().resolveSibling("gone"));
      dumps.awaitMore(3);
      assertThat(target.err()).startsWith("jpages: ").contains("was removed");
      assertThat(target.err().lines()).hasSizeLessThan(3);
    }
  }

  @Test
  void aFullDiskCostsOneLineAndDumpsResume() throws Exception {
    Path disk = dumps.directory().getParent();
    List<String> full =
        Namespaces.after(
            "mount -t tmpfs -o size=1m none %1$s; head -c 1048576 /dev/zero > %1$s/ballast"
                .formatted(disk));
    try (Target target =
        Target.start(
            full,
            Jdk.current(),
            List.of(dumps.flag(",interval=20ms,cpu=100%,keep=3")),
            Idle.class)) {
      Dumps inside = new Dumps(Path.of("/proc/" + target.id() + "/root" + dumps.directory()));
      Child.await("the complaint", () -> !target.err().isEmpty());
      Thread.sleep(500);
      assertThat(inside.names()).isEmpty();
      Files.delete(inside.directory().resolveSibling("ballast"));
      inside.awaitMore(2);
      assertThat(target.err()).hasLineCount(1).contains("No space left");
      target.ask("ping");
    }
  }

  @Test
  void strayInterruptsDoNotStopIt() {
    try (Target target =
        Target.start(
            List.of(),
            Jdk.current(),
            List.of(dumps.flag(",interval=150ms,cpu=100%")),
            Awkward.class,
            "interrupts")) {
      dumps.awaitMore(6);
      assertThat(dumps.reports())
          .noneMatch(report -> report.text("/source/dump/trigger").equals("exit"));
      assertThat(Proc.threadNames(target.pid())).contains("jpages-doorbell");
      target.assertUnharmed();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void jfrGetsAnEventForEachArea(int jdk) throws IOException {
    Path recording = Stage.directory().resolve("recording.jfr");
    try (Target target =
        Target.start(
            List.of(),
            Jdk.of(jdk),
            List.of(
                dumps.flag(",interval=200ms,cpu=100%,jfr=true"),
                "-XX:StartFlightRecording:filename=" + recording),
            Idle.class,
            "32")) {
      dumps.awaitMore(2);
      target.endInput();
      target.awaitEnd().succeeded();
    }
    List<RecordedEvent> events =
        RecordingFile.readAllEvents(recording).stream()
            .filter(event -> event.getEventType().getName().equals("dev.jpages.Area"))
            .toList();
    assertThat(events.stream().map(event -> event.getString("area")).distinct()).hasSize(9);
    assertThat(
            events.stream()
                .filter(event -> event.getString("area").equals("heap"))
                .map(event -> event.getLong("residentBytes")))
        .isSubsetOf(dumps.reports().stream().map(report -> report.heap("residentBytes")).toList());
  }
}
