package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Report;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** The time of a report. */
public final class TakenAt {
  private TakenAt() {}

  /** A saved report is refused unless it has a time. */
  public static Instant of(Report report) {
    return requireNonNull(parse(report.takenAt()));
  }

  /** Null unless the text is a time of RFC 3339, in which a space may stand for the T. */
  public static @Nullable Instant parse(String text) {
    try {
      // strftime's %z has no colon.
      String standard =
          text.strip().replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
      OffsetDateTime time = OffsetDateTime.parse(standard);
      // A year of more than four digits has a sign, and may overflow a count of milliseconds.
      return Character.isDigit(text.strip().charAt(0)) ? time.toInstant() : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
