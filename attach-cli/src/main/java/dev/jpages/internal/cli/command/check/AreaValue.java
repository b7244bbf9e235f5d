package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An option's value of the form {@code [AREA=]VALUE}; the area is the heap unless it is named. */
record AreaValue(String area, String value) {
  private static final String TOTAL = "total";

  static AreaValue parse(String option, String text) {
    int equals = text.indexOf('=');
    List<String> names = Stream.concat(Area.NAMES.stream(), Stream.of(TOTAL)).toList();
    return new AreaValue(
        equals < 0 ? Area.HEAP : Choices.pick(option, text.substring(0, equals).strip(), names),
        text.substring(equals + 1).strip());
  }

  /** The area in the report; one that the report lacks is unknown. */
  Area in(Report report) {
    return Objects.requireNonNullElse(report.area(area), Area.unknown(area, Wording.NOT_HELD));
  }

  Backed backedIn(Report report) {
    return area.equals(TOTAL) ? report.total() : in(report);
  }

  @Nullable Long swappedIn(Report report) {
    return area.equals(TOTAL) ? report.total().swappedBytes() : in(report).swappedBytes();
  }

  String reasonIn(Report report, String field) {
    return area
        + " was not measured: "
        + (area.equals(TOTAL) ? report.total().unknown() : in(report).unknown())
            .getOrDefault(field, Wording.NOT_HELD);
  }

  /** Why the field's figure is only a lower bound, or null if it is exact. */
  @Nullable String lowerBoundIn(Report report, String field) {
    return in(report).lowerBound(field);
  }

  boolean isBuffers() {
    return area.equals(Area.DIRECT_BUFFERS) || area.equals(Area.MAPPED_BUFFERS);
  }

  String asOption(String option) {
    return option + " " + (area.equals(Area.HEAP) ? "" : area + "=") + value;
  }
}
