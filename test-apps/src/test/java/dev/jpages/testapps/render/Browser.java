package dev.jpages.testapps.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Users;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Headless Chromium, driven by the DevTools protocol over a pipe. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Process process;
  private final InputStream in;
  private final List<JsonNode> events = new ArrayList<>();
  private String session;
  private int lastId;

  Browser() throws IOException {
    Needs.program("chromium");
    Path profile = Stage.directory();
    // Chromium reads descriptor 3 and writes 4. If it hangs, timeout ends it, and so the wait for
    // it.
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                "exec timeout 600 chromium \"$@\" 3<&0 4>&1 </dev/null >/dev/null",
                "sh",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-pipe",
                "--user-data-dir=" + profile));
    if (Users.isRoot()) {
      command.add("--no-sandbox");
    }
    command.add("about:blank");
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    in = process.getInputStream();
    String tab =
        call("Target.createTarget", Map.of("url", "about:blank")).path("targetId").asText();
    session =
        call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
            .path("sessionId")
            .asText();
    for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
      call(domain + ".enable", Map.of());
    }
  }

  void open(Path page, int width, String colourScheme) throws IOException {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    call(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    events.clear();
    call("Page.navigate", Map.of("url", page.toUri().toString()));
    while (events("Page.loadEventFired").isEmpty()) {
      events.add(read());
    }
    settle();
  }

  JsonNode evaluate(String script) throws IOException {
    JsonNode answer =
        call(
            "Runtime.evaluate",
            Map.of("expression", script, "returnByValue", true, "awaitPromise", true));
    assertThat(answer.path("exceptionDetails")).as(script).isEmpty();
    return answer.at("/result/value");
  }

  /** A property, such as "textContent", of each element that the selector finds. */
  List<String> all(String selector, String property) throws IOException {
    List<String> values = new ArrayList<>();
    evaluate(
            "[...document.querySelectorAll(`"
                + selector
                + "`)].map(e => e."
                + property
                + " ?? 'absent')")
        .forEach(value -> values.add(value.asText()));
    return values;
  }

  /** Moves the mouse onto the element, and returns the text that appears. */
  String hover(String selector) throws IOException {
    String element = "document.querySelector(`" + selector + "`)";
    evaluate(element + ".scrollIntoView({block: 'center'})");
    settle();
    JsonNode box = evaluate(element + ".getBoundingClientRect().toJSON()");
    call(
        "Input.dispatchMouseEvent",
        Map.of(
            "type",
            "mouseMoved",
            "x",
            box.path("x").asDouble() + box.path("width").asDouble() / 2,
            "y",
            box.path("y").asDouble() + box.path("height").asDouble() / 2));
    settle();
    return evaluate("(e => e.offsetWidth ? e.textContent : '')(document.getElementById('tip'))")
        .asText();
  }

  /**
   * Whatever reached the console since the page was opened, refusals by its security policy
   * included.
   */
  List<JsonNode> complaints() {
    return events("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded");
  }

  /** The URLs that were asked for, the page's own first. */
  List<String> requests() {
    return events("Network.requestWillBeSent").stream()
        .map(event -> event.at("/params/request/url").asText())
        .filter(url -> !url.startsWith("data:"))
        .toList();
  }

  private void settle() throws IOException {
    evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  private List<JsonNode> events(String... methods) {
    return events.stream()
        .filter(event -> List.of(methods).contains(event.path("method").asText()))
        .toList();
  }

  private JsonNode call(String method, Map<String, ?> parameters) throws IOException {
    Map<String, Object> message =
        new HashMap<>(Map.of("id", ++lastId, "method", method, "params", parameters));
    if (session != null) {
      message.put("sessionId", session);
    }
    process.getOutputStream().write((JSON.writeValueAsString(message) + "\0").getBytes(UTF_8));
    process.getOutputStream().flush();
    JsonNode answer = read();
    while (answer.path("id").asInt() != lastId) {
      events.add(answer);
      answer = read();
    }
    assertThat(answer.path("error")).as(method).isEmpty();
    return answer.path("result");
  }

  private JsonNode read() throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    for (int next; (next = in.read()) != 0; message.write(next)) {
      if (next < 0) {
        throw new EOFException("Chromium has ended");
      }
    }
    return JSON.readTree(message.toByteArray());
  }

  /** Chromium exits when its pipe closes. */
  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
