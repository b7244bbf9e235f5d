package dev.jpages.testapps.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A real Prometheus scrapes {@code serve}. */
class PrometheusIT {
  private static final Path DEPLOY = Stage.CHECKOUT.resolve("deploy");

  private String address;
  private String moment = "";

  @Test
  void theRuleTestsFireEveryAlert() {
    Needs.program("promtool");
    Run.of("promtool", "test", "rules", DEPLOY.resolve("alerts-test.yml").toString()).succeeded();
    List<String> alerts =
        Pattern.compile("- alert: (\\w+)")
            .matcher(Proc.read(DEPLOY.resolve("alerts.yml")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(alerts)
        .isNotEmpty()
        .allMatch(
            alert ->
                Proc.read(DEPLOY.resolve("alerts-test.yml"))
                    .contains("- alertname: " + alert + "\n"));
  }

  @Test
  void aQueryFindsTheOneJvmOfThreeWithoutHugePages() throws IOException {
    Needs.program("prometheus");
    Needs.thpMode("madvise");
    try (Target g1 = Target.idle("-XX:+UseG1GC", "-XX:+UseTransparentHugePages");
        Target small = Target.idle("-XX:+UseG1GC");
        Target parallel = Target.idle("-XX:+UseParallelGC", "-XX:+UseTransparentHugePages");
        Exporter exporter = Exporter.start(List.of(), "--cache", "10m", "--timeout", "2m");
        Child prometheus = startPrometheus(exporter)) {
      // Other JVMs may run on this host.
      String heaps =
          "jpages_area_huge_max_bytes{area='heap',pid=~'"
              + String.join("|", g1.id(), small.id(), parallel.id())
              + "'}";
      Child.await(
          "Prometheus to start",
          () -> !prometheus.isAlive() || prometheus.err().contains("ready to receive"));
      Child.await(
          "a scrape",
          () -> {
            LockSupport.parkNanos(200_000_000);
            JsonNode times = query("timestamp(" + heaps + ")");
            // The moment of that scrape is asked about from now on: a later one may time out.
            moment = times.size() == 3 ? "&time=" + times.at("/0/value/1").asText() : "";
            return !moment.isEmpty();
          });
      assertThat(query(heaps + " == 0").findValuesAsText("pid")).containsExactly(small.id());
      assertThat(query(heaps + " > 16e6").findValuesAsText("pid"))
          .containsExactlyInAnyOrder(g1.id(), parallel.id());
      assertThat(query("jpages_finding{id='not-requested'}").findValuesAsText("pid"))
          .contains(small.id())
          .doesNotContain(g1.id());
      assertThat(query("jpages_jvm_info{pid='" + parallel.id() + "'}").findValuesAsText("gc"))
          .containsExactly("Parallel");
      exporter.scrape().assertPromtoolAccepts();

      for (String panel :
          Json.parse(Proc.read(DEPLOY.resolve("grafana-dashboard.json")))
              .findValuesAsText("expr")) {
        JsonNode series = query(panel.replaceAll("\\$(instance|main)", ".*"));
        assertThat(panel.contains("hugetlb") || !series.isEmpty()).as(panel).isTrue();
      }
    }
  }

  private Child startPrometheus(Exporter exporter) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    Path directory = Stage.directory();
    Path config =
        Files.writeString(
            directory.resolve("prometheus.yml"),
            """
            rule_files: ['%s']
            scrape_configs:
              - {job_name: jpages, scrape_interval: 2s, static_configs: [{targets: ['%s']}]}
            """
                .formatted(DEPLOY.resolve("alerts.yml"), exporter.address()));
    return new Child(
        new ProcessBuilder(
            "prometheus",
            "--config.file=" + config,
            "--storage.tsdb.path=" + directory.resolve("data"),
            "--web.listen-address=" + address));
  }

  private JsonNode query(String expression) {
    JsonNode answer =
        Json.parse(
            Exporter.get(
                    "http://"
                        + address
                        + "/api/v1/query?query="
                        + URLEncoder.encode(expression, UTF_8)
                        + moment,
                    "*/*")
                .body());
    assertThat(answer.path("status").asText())
        .as("%s: %s", expression, answer)
        .isEqualTo("success");
    return answer.at("/data/result");
  }
}
