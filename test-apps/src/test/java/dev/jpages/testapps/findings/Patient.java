package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JVM that is diagnosed, and treated with exactly the fix that jpages prints. */
final class Patient implements AutoCloseable {
  static final String THP = "-XX:+UseTransparentHugePages";

  private final Machine machine;
  private final String program;
  private final String[] options;
  private final Map<Pattern, Consumer<Matcher>> steps = new LinkedHashMap<>();
  private String wrappers;
  private String flags;
  private Machine.Running running;
  private JsonNode report;

  /** Starts it; {@code wrappers} go before the word java, and {@code options} to each report. */
  Patient(Machine machine, String wrappers, String flags, String... options) {
    this(machine, wrappers, flags, List.of(Subject.class.getName()), options);
  }

  /** With another program, which is a main class and its arguments as shell words. */
  Patient(Machine machine, String wrappers, String flags, List<String> program, String... options) {
    this.machine = machine;
    this.program = String.join(" ", program);
    this.wrappers = wrappers;
    this.flags = flags;
    this.options = options;
    learnTheSteps();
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

  List<String> alternatives(String id) {
    return finding(id).get("alternatives").valueStream().map(JsonNode::asText).toList();
  }

  String ask(String line) {
    return afresh().running.ask().apply(line);
  }

  /** Forgets the last report. */
  Patient afresh() {
    report = null;
    return this;
  }

  /** Says what to do for a step in words. */
  void byHand(String pattern, Consumer<Matcher> action) {
    steps.put(Pattern.compile(pattern), action);
  }

  /** Asserts that the alternative is printed, and follows it. A line that is no step fails. */
  void apply(Cure cure) {
    // A wrapper is printed on the line after its announcement.
    String text =
        String.join("\n", cure.linesIn(finding(cure.finding))).replace("java:\n", "java: ");
    text.lines().forEach(this::follow);
    cure.taken = true;
    afresh();
  }

  /** As {@link #apply}, and the finding is then gone. */
  void cure(Cure cure) {
    apply(cure);
    assertThat(ids()).as("after the fix: %s", findings()).doesNotContain(cure.finding);
  }

  /** As {@link #cure(Cure)}, and the heap is then huge and nothing else is wrong. */
  void cureHeap(Cure cure) {
    cure(cure);
    assertThat(hugeShare("heap")).as("huge share, with %s", findings()).isGreaterThan(0.9);
    assertHealthy();
  }

  /** By the finding's first alternative. */
  void cure(String id) {
    cure(new Cure(id, alternatives(id).get(0)));
  }

  /** By the finding's first alternative. */
  void cureHeap(String id) {
    cureHeap(new Cure(id, alternatives(id).get(0)));
  }

  void assertHealthy() {
    assertThat(findings())
        .as(flags)
        .noneMatch(finding -> finding.get("severity").asText().equals("problem"));
  }

  private void learnTheSteps() {
    byHand("(on the host, )?run:", step -> {});
    byHand("(echo|sudo) .*", step -> machine.paste(step.group()));
    byHand("add (-X.*) to the JVM's flags", step -> flags += " " + step.group(1));
    byHand("remove (-X\\S+) from the JVM's flags", step -> removeFlag(step.group(1)));
    byHand("add (\\w+=\\S+) to the JVM's environment", step -> wrappers += " env " + step.group(1));
    byHand(
        "add (\\S+) to the end of (\\w+) in the JVM's environment",
        step -> wrappers = wrappers.replaceFirst(step.group(2) + "=\\S+", "$0" + step.group(1)));
    byHand(
        "remove the call of prctl.*",
        step -> wrappers = wrappers.replaceFirst(".*Hindered no-thp", ""));
    byHand(
        "remove the agent or native library that calls madvise.*", step -> removeFlag("-DnoHuge"));
    byHand("(then )?restart the JVM", step -> restart());
    byHand(
        "restart the JVM with this before the word java: (.*)",
        step -> {
          wrappers += " " + step.group(1);
          restart();
        });
  }

  private void follow(String line) {
    for (Map.Entry<Pattern, Consumer<Matcher>> step : steps.entrySet()) {
      Matcher matcher = step.getKey().matcher(line);
      if (matcher.matches()) {
        step.getValue().accept(matcher);
        return;
      }
    }
    throw new AssertionError("the rig knows no such step: " + line);
  }

  private void removeFlag(String flag) {
    assertThat(flags).contains(flag);
    flags = flags.replaceAll(Pattern.quote(flag) + "(=\\S*)?", "");
  }

  private void restart() {
    close();
    start();
  }

  private void start() {
    running = machine.start(wrappers, flags + " " + program);
  }

  @Override
  public void close() {
    running.stop().run();
  }
}
