package dev.jpages.testapps.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.render.NamedJar;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServeIT {
  @JvmTest(once = true)
  void neverAttachesAndAnswersFromItsCache(Target target) {
    try (Exporter exporter = Exporter.start(List.of(), "--cache", "10m")) {
      String stamp = "jpages_sample_timestamp_seconds";
      List<Double> first =
          exporter
              .scrapeUntil("the JVM", scrape -> scrape.measures(target))
              .values(stamp, "pid=" + target.pid());
      assertThat(exporter.scrape().values(stamp, "pid=" + target.pid()))
          .hasSize(1)
          .isEqualTo(first);
      assertThat(Proc.threadNames(target.pid())).doesNotContain("Attach Listener");
      target.assertUnharmed();

      String base = "http://" + exporter.address();
      assertThat(Exporter.get(base + "/-/healthy", "*/*").statusCode()).isEqualTo(200);
      assertThat(Exporter.get(base + "/other", "*/*").statusCode()).isEqualTo(404);
      assertThat(
              Exporter.get(
                      base + "/metrics",
                      "application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited,text/plain;q=0.3")
                  .body())
          .contains("jpages_jvm_up");
      assertThat(Jpages.run("serve", "--listen", exporter.address()).refusal(2))
          .contains("cannot listen on " + exporter.address(), "--listen");
    }
  }

  @Test
  void refusesOptionsThatContradict() {
    assertThat(Jpages.run("serve", "--once", "--listen", "0").refusal(2)).contains("--once");
    assertThat(Jpages.run("serve", "--listen", "0", "--out", "x").refusal(2)).contains("--once");
  }

  @Test
  void saysWhenOneRoundDidNotReachEveryProcess() {
    assertThat(Jpages.run("serve", "--once", "--timeout", "1ms").succeeded().err())
        .contains("JVMs may be missing; raise --timeout");
  }

  @Test
  void aHungJvmAndAClosedOneSpoilNoScrape() {
    Needs.admin();
    Path fifo = Stage.directory().resolve("fifo");
    Run.of("mkfifo", "-m", "666", fifo.toString()).succeeded();
    try (Target hung = ordinaryJvm();
        Target closed = Target.idle();
        Target paused = ordinaryJvm()) {
      paused.signal("STOP");
      // In the exporter's own mount namespace, opening this JVM's maps blocks, as reading them does
      // behind a held mapping lock.
      List<String> prefix =
          Exporter.afterMounting("mount --bind " + fifo + " /proc/" + hung.pid() + "/maps");
      prefix.addAll(Users.ordinary());
      try (Exporter exporter = Exporter.start(prefix, "--cache", "100ms", "--timeout", "1s")) {
        exporter.scrapeUntil(
            "all three",
            scrape ->
                scrape.measures(paused)
                    && !scrape.up(closed).isEmpty()
                    && !scrape.up(hung).isEmpty());
        for (int i = 0; i < 15; i++) {
          Scrape scrape = exporter.scrapeUntil("the paused JVM", next -> next.measures(paused));
          assertThat(List.of(scrape.up(hung), scrape.up(closed))).containsOnly(List.of(0.0));
          assertThat(scrape.measures(hung) || scrape.measures(closed)).isFalse();
        }
        assertThat(
                Proc.list(exporter.pid(), "task").stream()
                    .filter(task -> waitsForFifo(exporter, task)))
            .hasSize(1);
        assertThat(exporter.err())
            .containsOnlyOnce("process " + hung.pid() + ": its sample has taken")
            .containsOnlyOnce("process " + closed.pid() + ": it belongs to user root");
      } finally {
        paused.signal("CONT");
      }
    }
  }

  private static boolean waitsForFifo(Exporter exporter, String task) {
    try {
      return Proc.read(exporter.pid(), "task/" + task + "/wchan")
          .matches("wait_for_partner|fifo_open");
    } catch (UncheckedIOException ended) {
      return false;
    }
  }

  private static Target ordinaryJvm() {
    return Target.start(Users.ordinary(), Jdk.current(), List.of(), Idle.class, "1");
  }

  @Test
  void writesTheSameMetricsForTheTextfileCollector() throws IOException {
    Needs.outsideAccess();
    try (Target target = NamedJar.start("a\"} 1\n\\.jar")) {
      Path file = Stage.directory().resolve("jpages.prom");
      Jpages.run("serve", "--once", "--timeout", "2m", "--out", file.toString()).succeeded();
      Scrape all = new Scrape(Proc.read(file));
      Scrape one =
          new Scrape(
              Jpages.run("report", target.id(), "--no-agent", "--format", "prometheus")
                  .succeeded()
                  .out());
      assertThat(one.text()).contains("main=\"a\\\"} 1\\\\x0a\\\\.jar\"");
      assertThat(seriesOf(all, target)).isNotEmpty().isEqualTo(seriesOf(one, target));
      all.assertPromtoolAccepts();
      one.assertPromtoolAccepts();
    }
  }

  @Test
  void theFileOfAReportFallsToZeroWhenItsJvmHasGone() throws IOException {
    Needs.outsideAccess();
    Path file = Stage.directory().resolve("jpages.prom");
    String pid;
    try (Target target = NamedJar.start("gone\"\\.jar")) {
      pid = target.id();
      Jpages.run("report", pid, "--no-agent", "--out", file.toString()).succeeded();
    }
    String up =
        Proc.read(file)
            .lines()
            .filter(line -> line.startsWith("jpages_jvm_up"))
            .findFirst()
            .orElseThrow();
    assertThat(up).contains("gone").endsWith(" 1.0");
    for (String name : List.of(pid, "gone\"")) {
      Jpages.run("report", name, "--format", "prometheus", "--out", file.toString()).refusal(3);
      assertThat(Proc.read(file).lines().filter(line -> line.contains("pid=")))
          .containsExactly(up.replace(" 1.0", " 0.0"));
    }
    new Scrape(Proc.read(file)).assertPromtoolAccepts();
  }

  private static List<String> seriesOf(Scrape scrape, Target target) {
    return scrape
        .text()
        .lines()
        .filter(line -> line.contains("pid=\"" + target.pid() + "\""))
        .map(line -> line.substring(0, line.lastIndexOf(' ')))
        .toList();
  }
}
