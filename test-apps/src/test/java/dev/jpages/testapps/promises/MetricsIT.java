package dev.jpages.testapps.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import org.junit.jupiter.api.Test;

/** Dashboards, alerts and probes that were written for a release keep working. */
class MetricsIT {
  @Test
  void aStoredReportGivesEveryReleasedSeriesWithItsLabelsAndValue() {
    String stored = Released.report("agent-zgc.json").toString();
    String metrics =
        Jpages.run("report", "--from", stored, "--format", "prometheus").succeeded().out();

    assertThat(metrics.lines()).containsAll(Released.lines("metrics.txt"));
  }

  @Test
  void everyReleasedRouteAnswers() throws IOException {
    try (Child serve = Jpages.start("serve", "--listen", "127.0.0.1:0")) {
      Child.await("serve to listen", () -> !serve.isAlive() || serve.err().contains("/metrics\n"));
      URI metrics = URI.create(serve.err().replaceAll("(?s).*?(http://\\S+/metrics).*", "$1"));

      assertThat(status(metrics.resolve("/metrics"))).isEqualTo(200);
      assertThat(status(metrics.resolve("/-/healthy"))).isEqualTo(200);
      assertThat(status(metrics.resolve("/"))).isEqualTo(200);
      assertThat(status(metrics.resolve("/no-such-route"))).isEqualTo(404);
    }
  }

  private static int status(URI route) throws IOException {
    return ((HttpURLConnection) route.toURL().openConnection(Proxy.NO_PROXY)).getResponseCode();
  }
}
