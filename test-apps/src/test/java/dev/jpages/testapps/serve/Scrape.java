package dev.jpages.testapps.serve;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import java.util.List;
import java.util.stream.Stream;

/** Metrics in the text format. */
record Scrape(String text) {
  /** The values of a metric's series that have all these labels, each written as name=value. */
  List<Double> values(String metric, String... labels) {
    return text.lines()
        .filter(
            line ->
                line.startsWith(metric + "{")
                    && Stream.of(labels)
                        .allMatch(label -> line.contains(label.replace("=", "=\"") + "\"")))
        .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
        .toList();
  }

  List<Double> up(Child jvm) {
    return values("jpages_jvm_up", "pid=" + jvm.pid());
  }

  List<Double> heap(String metric, long pid) {
    return values(metric, "pid=" + pid, "area=heap");
  }

  boolean measures(Child jvm) {
    return !heap("jpages_area_resident_bytes", jvm.pid()).isEmpty();
  }

  void assertPromtoolAccepts() {
    Needs.program("promtool");
    Run.of(new ProcessBuilder("promtool", "check", "metrics"), text).succeeded();
  }
}
