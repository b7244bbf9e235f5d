package dev.jpages.internal.cli.shared.saved;

import dev.jpages.internal.cli.shared.format.TakenAt;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import java.time.Instant;

/**
 * A report, and where it was read.
 *
 * @param origin such as "before.json" or "log.jsonl, line 12"
 */
public record SavedReport(Report report, String origin) {
  public Instant takenAt() {
    return TakenAt.of(report);
  }

  /** Whether the agent dumped it on this occasion: "start", "interval" or "exit". */
  public boolean wasDumpedAt(String trigger) {
    Source.Dump dump = report.source().dump();
    return dump != null && dump.trigger().equals(trigger);
  }
}
