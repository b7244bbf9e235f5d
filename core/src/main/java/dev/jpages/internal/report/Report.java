package dev.jpages.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which pages back one JVM at one moment. */
public record Report(
    int schemaVersion,
    String takenAt,
    Jvm jvm,
    Source source,
    List<Area> areas,
    Total total,
    Host host,
    List<Finding> findings) {
  public static final int SCHEMA_VERSION = 1;

  public @Nullable Area area(String name) {
    for (Area area : areas) {
      if (area.name().equals(name)) {
        return area;
      }
    }
    return null;
  }

  /** Every report has a heap area; its figures are null if the heap could not be located. */
  public Area heap() {
    return requireNonNull(area(Area.HEAP));
  }

  public Report withSource(Source newSource) {
    return new Report(schemaVersion, takenAt, jvm, newSource, areas, total, host, findings);
  }

  public Report withJvm(Jvm newJvm) {
    return new Report(schemaVersion, takenAt, newJvm, source, areas, total, host, findings);
  }

  public Report withFindings(List<Finding> newFindings) {
    return new Report(schemaVersion, takenAt, jvm, source, areas, total, host, newFindings);
  }
}
