package dev.jpages.internal.cli.command.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The HTTP side: {@code /metrics}, and {@code /-/healthy} for probes. */
final class Endpoint {
  private Endpoint() {}

  /** Starts to listen, and returns the URL of the metrics. */
  static String open(InetSocketAddress address, Fleet fleet) {
    // In seconds. The client's limits would let a few stalled connections hold every thread for
    // minutes.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
    System.getProperties()
        .putIfAbsent(
            "sun.net.httpserver.maxRspTime", Long.toString(30 + fleet.timeoutMillis() / 1000));
    PrometheusRegistry registry = new PrometheusRegistry();
    registry.register((MultiCollector) () -> fleet.scrape().snapshots());
    try {
      HTTPServer server =
          HTTPServer.builder()
              .inetAddress(address.getAddress())
              .port(address.getPort())
              .registry(registry)
              .defaultHandler(Endpoint::pointToMetrics)
              .buildAndStart();
      return "http://" + ListenAddress.text(address.getAddress(), server.getPort()) + "/metrics";
    } catch (IOException e) {
      throw new BadInput(
          "cannot listen on "
              + ListenAddress.text(address.getAddress(), address.getPort())
              + ": "
              + CannotMeasure.reason(e)
              + "; choose another address with --listen");
    }
  }

  private static void pointToMetrics(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = "jpages serves its metrics at /metrics\n".getBytes(UTF_8);
      boolean wantsBody = !exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.sendResponseHeaders(
          exchange.getRequestURI().getPath().equals("/") ? 200 : 404, wantsBody ? body.length : -1);
      if (wantsBody) {
        exchange.getResponseBody().write(body);
      }
    }
  }
}
