package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JVM that is diagnosed, and treated with exactly the fix that jpages prints. */
final class Patient implements AutoCloseable {
  static final String THP = "-XX:+UseTransparentHugePages";

  private static final Pattern FLAGS = Pattern.compile("add (-X.*) to the JVM's flags");
  private static final Pattern VARIABLE =
      Pattern.compile("add (\\w+=\\S+) to the JVM's environment.*");

  private final Machine machine;
  private final String[] options;
  private String wrappers;
  private String flags;
  private Machine.Running running;
  private JsonNode report;

  /** Starts it; {@code wrappers} go before the word java, and {@code options} to each report. */
  Patient(Machine machine, String wrappers, String flags, String... options) {
    this.machine = machine;
    this.wrappers = wrappers;
    this.flags = flags;
    this.options = options;
    start();
  }

  long pid() {
    return running.pid();
  }

  /** The report since the last treatment. */
  JsonNode report() {
    if (report == null) {
      report = machine.report(pid(), options);
    }
    return report;
  }

  List<JsonNode> findings() {
    return report().get("findings").valueStream().toList();
  }

  JsonNode finding(String id) {
    assertThat(ids()).as("findings on %s: %s", flags, findings()).contains(id);
    return findings().get(ids().indexOf(id));
  }

  List<String> ids() {
    return findings().stream().map(finding -> finding.get("id").asText()).toList();
  }

  JsonNode area(String name) {
    return report()
        .get("areas")
        .valueStream()
        .filter(area -> area.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The least share of an area that is huge. */
  double hugeShare(String name) {
    JsonNode area = area(name);
    return (area.get("hugeBytes").isNull()
                ? area.at("/hugeBytesBounds/min")
                : area.get("hugeBytes"))
            .asDouble()
        / area.get("residentBytes").asDouble();
  }

  /**
   * Asserts the finding, follows its fix up to the first alternative, and asserts that it is gone.
   */
  void cure(String id) {
    Iterator<String> steps =
        finding(id)
            .get("fix")
            .asText()
            .lines()
            .takeWhile(line -> !line.startsWith("or "))
            .iterator();
    while (steps.hasNext()) {
      String step = steps.next();
      Matcher added = FLAGS.matcher(step);
      Matcher variable = VARIABLE.matcher(step);
      if (step.startsWith("echo ") || step.startsWith("sudo ")) {
        machine.paste(step);
      } else if (added.matches()) {
        flags += " " + added.group(1);
      } else if (variable.matches()) {
        wrappers += " env " + variable.group(1);
      } else {
        if (step.equals("restart the JVM with this before the word java:")) {
          wrappers += " " + steps.next();
        } else {
          assertThat(step).matches("(then )?restart the JVM");
        }
        close();
        start();
      }
    }
    report = null;
    assertThat(ids()).as("after the fix: %s", findings()).doesNotContain(id);
  }

  /** As {@link #cure}, and the heap is then huge and nothing else is wrong. */
  void cureHeap(String id) {
    cure(id);
    assertThat(hugeShare("heap")).as("huge share, with %s", findings()).isGreaterThan(0.9);
    assertHealthy();
  }

  void assertHealthy() {
    assertThat(findings())
        .as(flags)
        .noneMatch(finding -> finding.get("severity").asText().equals("problem"));
  }

  private void start() {
    running = machine.start(wrappers, flags + " " + Subject.class.getName());
  }

  @Override
  public void close() {
    running.stop().run();
  }
}
