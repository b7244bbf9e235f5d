package dev.jpages;

import dev.jpages.internal.Reports;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.sample.SampleOptions;
import java.io.IOException;
import java.util.List;

/**
 * The report that {@code jpages report} gives, on the JVM that calls it. It starts no thread and
 * loads no agent.
 *
 * <pre>{@code
 * assertThat(JvmReport.take().heap().hugeShare()).isGreaterThan(0.9);
 * }</pre>
 */
public final class JvmReport {
  /**
   * Something that was seen, its cause and its fix.
   *
   * @param id a stable name, such as "not-requested"
   * @param severity "problem", "warning" or "info"
   * @param evidence what was seen
   * @param cause why it is so
   * @param fix the flag or command that mends it, one step a line
   */
  public record Finding(String id, String severity, String evidence, String cause, String fix) {}

  private final Report report;

  private JvmReport(Report report) {
    this.report = report;
  }

  /**
   * Samples this JVM now.
   *
   * @return the report
   * @throws IOException if {@code /proc} cannot be read
   */
  public static JvmReport take() throws IOException {
    LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
    try (Locator locator = new Locator(self)) {
      return new JvmReport(
          new Reports(self, ScanIoctl.Opener.NONE, Source.AGENT)
              .take(locator, Source.OUTSIDE, SampleOptions.DEFAULT));
    }
  }

  /** {@return the Java heap} */
  public Footprint heap() {
    return area(Area.HEAP);
  }

  /**
   * Gives one area.
   *
   * @param name "heap", "direct-buffers", "mapped-buffers", "code-cache", "metaspace", "gc-tables",
   *     "thread-stacks", "files" or "native"
   * @return its figures
   * @throws IllegalArgumentException if a report has no such area
   */
  public Footprint area(String name) {
    Area area = report.area(name);
    if (area == null) {
      throw new IllegalArgumentException(
          "unknown area '" + name + "'; the areas are " + String.join(", ", Area.NAMES));
    }
    return new Footprint(area);
  }

  /** {@return the findings; a healthy JVM has none whose severity is "problem"} */
  public List<Finding> findings() {
    return report.findings().stream()
        .map(f -> new Finding(f.id(), f.severity(), f.evidence(), f.cause(), f.fix()))
        .toList();
  }

  /** {@return the whole report, as {@code jpages report --from} reads it} */
  public String toJson() {
    return JsonWriter.pretty(report);
  }
}
