package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.report.Report;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The time of a report. In a saved one it may be any text. */
public final class TakenAt {
  private TakenAt() {}

  /** Null if it is not a time. */
  public static @Nullable Long epochMillis(Report report) {
    try {
      return Instant.parse(report.takenAt()).toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return null;
    }
  }
}
