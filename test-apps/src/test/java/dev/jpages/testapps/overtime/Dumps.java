package dev.jpages.testapps.overtime;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The dump directory of a JVM that starts with the agent. */
record Dumps(Path directory) {
  Dumps() {
    this(Stage.directory().resolve("dumps of app"));
  }

  String flag(String options) {
    return "-javaagent:" + Stage.AGENT_JAR + "=out=" + directory + options;
  }

  List<String> names() {
    return Proc.list(directory).stream()
        .filter(name -> name.matches("jpages-\\d+-\\d{8}T\\d{6}\\.\\d{3}Z\\.json"))
        .toList();
  }

  /** Each dump, checked against the schema. */
  List<JsonReport> reports() {
    return names().stream().map(name -> JsonReport.of(Proc.read(directory.resolve(name)))).toList();
  }

  /** Waits until this many more dumps have appeared, by polling, so it may take more. */
  void awaitMore(int count) {
    Set<String> seen = new HashSet<>(names());
    int wanted = seen.size() + count;
    Child.await(
        count + " more dumps",
        () -> {
          seen.addAll(names());
          return seen.size() >= wanted;
        });
  }
}
