package dev.jpages.testapps.benchmark;

import static dev.jpages.testapps.benchmark.Backing.SMALL;
import static dev.jpages.testapps.benchmark.Backing.start;
import static dev.jpages.testapps.benchmark.Table.NO_TARGET;

import dev.jpages.testapps.benchmark.Table.Figure;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.programs.Load;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Measures jpages beside its peers, and prints a Markdown row for each figure. It is no test: a
 * missed target is printed, and fails nothing. Each method is a part of {@code
 * test-apps/benchmark}.
 */
class Benchmark {
  private static final int ROUNDS = 15;
  private static final String OUTSIDE = "--no-agent";
  private static final String AGENT = "--agent";
  private static final List<String> OTHER_CORE = List.of("taskset", "-c", "1");

  private static Build plain;
  private static Optional<Build> other;

  @BeforeAll
  static void install() {
    Needs.admin();
    plain = Build.plain();
    other = Build.other();
    System.out.println(Table.HEAD);
  }

  private static DoubleSupplier report(Build build, Target target, String way) {
    return () -> Timing.of(build.command(List.of(), "report", target.id(), way));
  }

  private static Figure command(String name, String... words) {
    return new Figure(name, () -> Timing.of(new ProcessBuilder(words)));
  }

  /** A figure of this build. With {@code --against} it also gets a row beside the other build's. */
  private static Figure compared(
      Table table, String name, double target, Function<Build, DoubleSupplier> measure) {
    Figure ours = new Figure(name, measure.apply(plain));
    other.ifPresent(
        build -> table.add(ours, new Figure("the other build", measure.apply(build)), target));
    return ours;
  }

  @ParameterizedTest
  @EnumSource
  void commands(Backing backing) throws IOException {
    Build bundle = Build.bundle();
    try (Target target = start(backing.flags(), Idle.class, "512")) {
      Table table = new Table(backing, "ms");
      Figure jcmd =
          command("`jcmd System.map`", Jdk.of(25).tool("jcmd"), target.id(), "System.map");
      String jar = "The jar on JDK " + Jdk.current().feature();
      table.add(
          new Figure("The bundle, `report --no-agent`", report(bundle, target, OUTSIDE)),
          jcmd,
          0.7);
      table.add(new Figure("The bundle, `report --agent`", report(bundle, target, AGENT)), jcmd, 1);
      table.add(
          compared(table, jar + ", `report --no-agent`", 1.15, b -> report(b, target, OUTSIDE)),
          jcmd,
          1.1);
      table.add(
          compared(table, jar + ", `report --agent`", 1, b -> report(b, target, AGENT)), jcmd, 2.5);
      table.measureAndPrint(ROUNDS);
    }
  }

  @ParameterizedTest
  @CsvSource({"HUGE, 0.15, 1.2", "SMALL, 0.2, 1.3"})
  void samples(Backing backing, double sampleTarget, double censusTarget) {
    try (Target target = start(backing.flags(), Idle.class, "512")) {
      Table table = new Table(backing, "ms");
      Figure sample =
          compared(
              table,
              "A warm sample of `watch`",
              1,
              build -> () -> Timing.ofWarmSample(build, target, 100, ""));
      Figure census =
          compared(
              table,
              "A warm `--flags` census",
              1,
              build -> () -> Timing.ofWarmSample(build, target, 8, "--flags"));
      DoubleSupplier pmap = () -> Timing.of(new ProcessBuilder("pmap", "-XX", target.id()));
      DoubleSupplier scanInC = Timing.medianOf(5, Floor.of("scan", target));
      DoubleSupplier censusInC = Timing.medianOf(3, Floor.of("census", target));
      table.add(sample, new Figure("`pmap -XX`", Timing.medianOf(9, pmap)), sampleTarget);
      table.add(sample, new Figure("the heap's scan in C", scanInC), NO_TARGET);
      table.add(census, new Figure("the heap's kpageflags in C", censusInC), censusTarget);
      table.measureAndPrint(3);
    }
  }

  @Test
  void waits() {
    try (Target target = start(SMALL.flags(), Load.class, "waiter", Floor.WAITER)) {
      Table table = new Table(SMALL, "ms");
      ProcessBuilder readSmaps =
          new ProcessBuilder(
              Namespaces.both(OTHER_CORE, List.of(Floor.PROGRAM, "smaps", target.id(), "0", "0")));
      Figure smaps = new Figure("one read of smaps", () -> Timing.ofLongestWait(target, readSmaps));
      String name = "The longest wait in `mmap`, `report %s`";
      table.add(
          compared(table, name.formatted(AGENT), 1, b -> longestWait(b, target, AGENT)),
          smaps,
          0.03);
      table.add(
          compared(table, name.formatted(OUTSIDE), 1, b -> longestWait(b, target, OUTSIDE)),
          smaps,
          0.1);
      table.measureAndPrint(ROUNDS);
    }
  }

  private static DoubleSupplier longestWait(Build build, Target target, String way) {
    return () ->
        Timing.ofLongestWait(target, build.command(OTHER_CORE, "report", target.id(), way));
  }

  @ParameterizedTest
  @EnumSource
  void footprint(Backing backing) {
    Table table = new Table(backing, "MiB");
    String name = "The target's growth after one `report --agent`";
    table.add(
        compared(table, name, 1, build -> () -> growth(build, backing)),
        new Figure("the limit", () -> 6),
        1);
    // Each take needs a new JVM, and takes differ by little.
    table.measureAndPrint(1);
  }

  private static double growth(Build build, Backing backing) {
    try (Target target = start(backing.flags(), Idle.class)) {
      double before = settledMebibytes(target);
      build.run("report", target.id(), AGENT);
      return settledMebibytes(target) - before;
    }
  }

  private static double settledMebibytes(Target target) {
    LockSupport.parkNanos(1_000_000_000);
    return Long.parseLong(Proc.status(target.pid(), "VmRSS").split(" ", 2)[0]) / 1024.0;
  }

  @Test
  void buffers() {
    try (Target many = start("-Xmx1g", BufferHolder.class, "1000000");
        Target few = start("-Xmx1g", BufferHolder.class, "100000")) {
      long found = many.report(OUTSIDE).figure("direct-buffers", "count");
      String subject =
          String.format(Locale.ROOT, "1,000,000 buffers, of which it finds %,d", found);
      Table time = new Table(subject, "ms");
      for (String way : List.of(OUTSIDE, AGENT)) {
        time.add(
            new Figure("`report " + way + "`", report(plain, many, way)),
            new Figure("a tenth as many", report(plain, few, way)),
            12);
      }
      time.measureAndPrint(3);
      Table memory = new Table(subject, "MiB");
      memory.add(
          new Figure("Peak memory of `report --no-agent`", peak(many, OUTSIDE)),
          new Figure("a tenth as many", peak(few, OUTSIDE)),
          NO_TARGET);
      memory.measureAndPrint(1);
    }
  }

  private static DoubleSupplier peak(Target target, String way) {
    return Floor.peakOf(plain, "report", target.id(), way);
  }

  @Test
  void memory() {
    try (Target small = start(SMALL.flags(1), Idle.class, "512");
        Target large = start(SMALL.flags(16), Idle.class, "512")) {
      Table table = new Table("16 GiB of small pages", "MiB");
      table.add(
          new Figure("Peak memory of `report`", peak(large, AGENT)),
          new Figure("1 GiB", peak(small, AGENT)),
          1.1);
      table.measureAndPrint(5);
    }
  }

  @ParameterizedTest
  @CsvSource({"threads, 5000", "mappings, 60000"})
  void scaling(String kind, int count) {
    try (Target many = start("-Xmx1g", Load.class, kind, Integer.toString(count));
        Target few = start("-Xmx1g", Load.class, kind, Integer.toString(count / 10))) {
      Table table = new Table(String.format(Locale.ROOT, "%,d %s", count, kind), "ms");
      table.add(
          compared(table, "`report`", 1, build -> report(build, many, AGENT)),
          new Figure("a tenth as many", report(plain, few, AGENT)),
          12);
      table.measureAndPrint(5);
    }
  }

  @Test
  void reservation() {
    try (Target vast = start("-XX:+UseZGC -Xms256m -Xmx1t -Xlog:disable", Idle.class, "32");
        Target small = start("-XX:+UseG1GC", Idle.class, "32")) {
      Table table = new Table("ZGC with `-Xmx1t` and 32 MiB live", "ms");
      table.add(
          new Figure("`report`", report(plain, vast, AGENT)),
          new Figure("G1 with `-Xmx256m`", report(plain, small, AGENT)),
          1.5);
      table.measureAndPrint(ROUNDS);
    }
  }

  @ParameterizedTest
  @EnumSource
  void throughput(Backing backing) {
    Path dumps = Stage.directory();
    String agent = " -javaagent:" + Stage.AGENT_JAR + "=out=" + dumps + ",interval=1s";
    Throughput noise = Throughput.of(backing.flags(), backing.flags());
    Throughput change = Throughput.of(backing.flags() + agent, backing.flags());
    List<String> written = Proc.list(dumps);
    JsonReport dump = JsonReport.of(Proc.read(dumps.resolve(written.get(written.size() / 2))));
    System.out.printf(
        "| Throughput with `interval=1s`, which dumps every %s ms; %s | %s | %s, two JVMs without"
            + " the agent | | 1%% or the noise | %s |%n",
        dump.text("/source/dump/effectiveIntervalMillis"),
        backing,
        change.text(),
        noise.text(),
        change.outcome(noise));
  }
}
