package dev.jpages.testapps.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.programs.Load;
import dev.jpages.testapps.targets.Idle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Measures jpages beside its peers, and prints a Markdown row for each figure. It is no test: a
 * missed target is printed, and fails nothing. {@code test-apps/benchmark} runs it.
 */
class Benchmark {
  private static final String HUGE = "-XX:+UseTransparentHugePages";
  private static final String SMALL = "-XX:-UseTransparentHugePages";
  private static final int ROUNDS = 15;

  private static String floor;
  private static String waiter;

  @BeforeAll
  static void compile() {
    Needs.admin();
    Path sources = Stage.CHECKOUT.resolve("test-apps/src/main/c");
    floor = Stage.directory().resolve("floor").toString();
    waiter = floor.replace("floor", "libwaiter.so");
    Run.of("gcc", "-O2", "-o", floor, sources.resolve("floor.c").toString()).succeeded();
    Run.of(
            "gcc",
            "-O2",
            "-shared",
            "-fPIC",
            "-pthread",
            "-o",
            waiter,
            sources.resolve("waiter.c").toString())
        .succeeded();
    System.out.println(
        "| Measure | jpages | Against | Ratio | Target | |\n|---|---|---|---|---|---|");
  }

  private static void row(
      String measure, double ours, double theirs, String unit, String peer, double limit) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f %s | %.1f %s, %s | %.2f | %s | %s |%n",
        measure,
        ours,
        unit,
        theirs,
        unit,
        peer,
        ours / theirs,
        limit,
        ours / theirs <= limit ? "met" : "missed");
  }

  private static Target start(String flags, Class<?> main, String... arguments) {
    return Target.start(
        List.of(),
        Jdk.of(25),
        List.of(
            (flags + " --enable-native-access=ALL-UNNAMED -XX:+EnableDynamicAgentLoading")
                .split(" ")),
        main,
        arguments);
  }

  private static String preTouched(int gibibytes, String pages) {
    return "-XX:+UseG1GC -XX:+AlwaysPreTouch -Xms"
        + gibibytes
        + "g -Xmx"
        + gibibytes
        + "g "
        + pages;
  }

  private static String label(String pages) {
    return pages.equals(HUGE) ? ", huge pages" : ", small pages";
  }

  private static DoubleSupplier report(Target target, String way) {
    return () -> Timing.of(Jpages.command(List.of(), "report", target.id(), way));
  }

  private static DoubleSupplier command(String... words) {
    return () -> Timing.of(new ProcessBuilder(words));
  }

  private static DoubleSupplier floor(String kind, Target target) {
    JsonNode heap = target.report("--no-agent").heap().at("/ranges/0");
    return () ->
        Double.parseDouble(
            Run.of(floor, kind, target.id(), heap.path("start").asText(), heap.path("end").asText())
                .succeeded()
                .out()
                .split(" ", 2)[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {HUGE, SMALL})
  void commands(String pages) {
    try (Target target = start(preTouched(8, pages), Idle.class, "512")) {
      double[] millis =
          Timing.inTurns(
              ROUNDS,
              command(Jdk.of(25).tool("jcmd"), target.id(), "System.map"),
              report(target, "--no-agent"),
              report(target, "--agent"));
      row(
          "`report --no-agent`" + label(pages),
          millis[1],
          millis[0],
          "ms",
          "`jcmd System.map`",
          1.5);
      row("`report`" + label(pages), millis[2], millis[0], "ms", "`jcmd System.map`", 2.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {HUGE, SMALL})
  void samples(String pages) {
    try (Target target = start(preTouched(8, pages), Idle.class, "512")) {
      DoubleSupplier pmap = command("pmap", "-XX", target.id());
      DoubleSupplier scan = floor("scan", target);
      DoubleSupplier census = floor("census", target);
      double[] millis =
          Timing.inTurns(
              3,
              () -> Timing.ofWarmSample(target, 100),
              () -> Timing.inTurns(9, pmap)[0],
              () -> Timing.inTurns(5, scan)[0],
              () -> Timing.ofWarmSample(target, 10, "--flags"),
              () -> Timing.inTurns(3, census)[0]);
      row(
          "One warm sample of `watch`" + label(pages),
          millis[0],
          millis[1],
          "ms",
          String.format(Locale.ROOT, "`pmap -XX` (the scan in C: %.1f ms)", millis[2]),
          0.5);
      row(
          "One warm `--flags` census" + label(pages),
          millis[3],
          millis[4],
          "ms",
          "kpageflags of the heap in C",
          1.5);
    }
  }

  @Test
  void waits() {
    try (Target target = start(preTouched(8, SMALL), Load.class, "waiter", waiter)) {
      List<String> otherCore = List.of("taskset", "-c", "1");
      double[] millis =
          Timing.inTurns(
              ROUNDS,
              longestWait(target, Jpages.command(otherCore, "report", target.id())),
              longestWait(target, Jpages.command(otherCore, "report", target.id(), "--no-agent")),
              longestWait(
                  target,
                  new ProcessBuilder(
                      Namespaces.both(otherCore, List.of(floor, "smaps", target.id(), "0", "0")))));
      row("Longest wait in `mmap`, `report`", millis[0], millis[2], "ms", "one read of smaps", 0.1);
      row(
          "Longest wait in `mmap`, `report --no-agent`",
          millis[1],
          millis[2],
          "ms",
          "one read of smaps",
          0.1);
    }
  }

  private static DoubleSupplier longestWait(Target target, ProcessBuilder sampler) {
    return () -> {
      target.ask("start");
      Timing.of(sampler);
      return Long.parseLong(target.ask("stop")) / 1e6;
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {HUGE, SMALL})
  void footprint(String pages) {
    double[] grown =
        Timing.inTurns(
            3,
            () -> {
              try (Target target = start(preTouched(8, pages), Idle.class)) {
                double before = settledMegabytes(target);
                target.report("--agent");
                return settledMegabytes(target) - before;
              }
            });
    row("The target's growth after one report" + label(pages), grown[0], 20, "MB", "the limit", 1);
  }

  private static double settledMegabytes(Target target) {
    LockSupport.parkNanos(1_000_000_000);
    return Long.parseLong(Proc.status(target.pid(), "VmRSS").split(" ", 2)[0]) * 1024 / 1e6;
  }

  /** Two JVMs take turns, with the other one stopped. The two without the agent give the noise. */
  @ParameterizedTest
  @ValueSource(strings = {HUGE, SMALL})
  void throughput(String pages) {
    Path dumps = Stage.directory();
    double[] noise = throughputRatio(pages, pages);
    double[] ratio =
        throughputRatio(
            pages + " -javaagent:" + Stage.AGENT_JAR + "=out=" + dumps + ",interval=1s", pages);
    List<String> written = Proc.list(dumps);
    String interval =
        JsonReport.of(Proc.read(dumps.resolve(written.get(written.size() / 2))))
            .text("/source/dump/effectiveIntervalMillis");
    System.out.printf(
        Locale.ROOT,
        "| Throughput with `interval=1s`%s (dumps every %s ms) | %+.1f%% ± %.1f | %+.1f%% ± %.1f,"
            + " two JVMs without the agent | | 1%% or the noise | %s |%n",
        label(pages),
        interval,
        ratio[0],
        ratio[1],
        noise[0],
        noise[1],
        -ratio[0] <= 1
            ? "met"
            : -ratio[0] <= ratio[1] + Math.abs(noise[0]) ? "within the noise" : "missed");
  }

  /** By how many percent the first is faster, and twice the standard error of that. */
  private static double[] throughputRatio(String firstFlags, String secondFlags) {
    try (Target first = start(preTouched(8, firstFlags), Load.class, "reads", "3000");
        Target second = start(preTouched(8, secondFlags), Load.class, "reads", "3000")) {
      double[] gains =
          IntStream.range(0, 13)
              .mapToDouble(
                  round ->
                      round % 2 == 0
                          ? 100 * (reads(first) / reads(second) - 1)
                          : 100 * (1 / reads(second) * reads(first) - 1))
              .toArray();
      first.signal("CONT");
      second.signal("CONT");
      double mean = Arrays.stream(gains).skip(1).average().orElseThrow();
      return new double[] {
        mean,
        2
            * Math.sqrt(
                Arrays.stream(gains).skip(1).map(gain -> (gain - mean) * (gain - mean)).sum()
                    / (11 * 12))
      };
    }
  }

  private static double reads(Target target) {
    target.signal("CONT");
    double reads = Double.parseDouble(target.ask("go"));
    target.signal("STOP");
    return reads;
  }

  @Test
  void memory() {
    try (Target small = start(preTouched(1, SMALL), Idle.class, "512");
        Target large = start(preTouched(16, SMALL), Idle.class, "512")) {
      double[] megabytes = Timing.inTurns(5, peak(large), peak(small));
      row(
          "The command's peak memory, 16 GiB heap",
          megabytes[0],
          megabytes[1],
          "MB",
          "1 GiB heap",
          1.1);
    }
  }

  private static DoubleSupplier peak(Target target) {
    return () ->
        Long.parseLong(
                Jpages.run(List.of(floor, "peak"), "report", target.id()).succeeded().out().strip())
            * 1024
            / 1e6;
  }

  @ParameterizedTest
  @CsvSource({"buffers, 1000000", "threads, 5000", "mappings, 60000"})
  void scaling(String kind, int count) {
    try (Target many = loaded(kind, count);
        Target few = loaded(kind, count / 10)) {
      double[] millis = Timing.inTurns(5, report(many, "--agent"), report(few, "--agent"));
      row(
          String.format(Locale.ROOT, "`report`, %,d %s", count, kind),
          millis[0],
          millis[1],
          "ms",
          "a tenth as many",
          12);
    }
  }

  private static Target loaded(String kind, int count) {
    return kind.equals("buffers")
        ? start("-Xmx1g", BufferHolder.class, Integer.toString(count))
        : start("-Xmx1g", Load.class, kind, Integer.toString(count));
  }

  @Test
  void reservation() {
    try (Target vast = start("-XX:+UseZGC -Xms256m -Xmx1t -Xlog:disable", Idle.class, "32");
        Target small = start("-XX:+UseG1GC", Idle.class, "32")) {
      double[] millis = Timing.inTurns(ROUNDS, report(vast, "--agent"), report(small, "--agent"));
      row(
          "`report`, ZGC with `-Xmx1t` and 32 MiB live",
          millis[0],
          millis[1],
          "ms",
          "G1 with `-Xmx256m`",
          1.5);
    }
  }
}
