package dev.jpages.testapps.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A running {@code jpages serve}, on a loopback port that the kernel chose. */
final class Exporter extends Child {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  private final String address;

  Exporter(ProcessBuilder builder) {
    super(builder);
    await("serve to listen", () -> !isAlive() || err().contains("/metrics\n"));
    Matcher line = Pattern.compile("serving http://(127\\.0\\.0\\.1:\\d+)/metrics").matcher(err());
    assertThat(line.find()).as(err()).isTrue();
    address = line.group(1);
  }

  static Exporter start(List<String> prefix, String... options) {
    Needs.outsideAccess();
    return new Exporter(
        Jpages.command(
            prefix,
            Stream.concat(Stream.of("serve", "--listen", "0"), Stream.of(options))
                .toArray(String[]::new)));
  }

  /** The start of a command that runs in a mount namespace of its own, after these mounts. */
  static List<String> afterMounting(String script) {
    return new ArrayList<>(List.of("unshare", "-m", "sh", "-c", script + " && exec \"$@\"", "sh"));
  }

  static HttpResponse<String> get(String url, String accept) {
    try {
      return HTTP.send(
          HttpRequest.newBuilder(URI.create(url))
              .header("Accept", accept)
              .timeout(Duration.ofMinutes(2))
              .build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError("no answer from " + url, e);
    }
  }

  String address() {
    return address;
  }

  /** Asserts that the scrape succeeds. */
  Scrape scrape() {
    HttpResponse<String> answer = get("http://" + address + "/metrics", "text/plain");
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return new Scrape(answer.body());
  }

  /** Scrapes ten times a second until the condition holds. */
  Scrape scrapeUntil(String what, Predicate<Scrape> condition) {
    AtomicReference<Scrape> last = new AtomicReference<>();
    await(
        what,
        () -> {
          LockSupport.parkNanos(100_000_000);
          last.set(scrape());
          return condition.test(last.get());
        });
    return last.get();
  }
}
