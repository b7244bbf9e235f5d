package dev.jpages.internal.cli.command.watch;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What a watch has seen: its first report, and the latest few. */
final class History {
  static final int MOST_RECENT = 40;

  // The names in /proc/vmstat, and ours.
  private static final List<Map.Entry<String, String>> COUNTERS =
      List.of(
          Map.entry("thp_fault_alloc", "huge faults"),
          Map.entry("thp_fault_fallback", "fallbacks"),
          Map.entry("thp_collapse_alloc", "collapses"),
          Map.entry("thp_split_page", "splits"),
          Map.entry("compact_stall", "compaction stalls"),
          Map.entry("compact_fail", "failed compactions"));

  private final Deque<Report> recent = new ArrayDeque<>();
  private @Nullable Report first;

  void add(Report report) {
    if (first == null) {
      first = report;
    }
    recent.addLast(report);
    if (recent.size() > MOST_RECENT) {
      recent.removeFirst();
    }
  }

  Report latest() {
    return recent.getLast();
  }

  /** Up to this many reports, the newest last. */
  List<Report> recent(int count) {
    return recent.stream().skip(Math.max(0, recent.size() - count)).toList();
  }

  Growth growth() {
    return new Growth(requireNonNull(first), latest());
  }

  /**
   * Such as "huge faults +12, fallbacks +3": the host's events since the watch began. Empty if
   * there were none, or if they are unknown.
   */
  String hostEvents() {
    Map<String, Long> before = counters(requireNonNull(first));
    Map<String, Long> now = counters(latest());
    StringJoiner events = new StringJoiner(", ");
    for (Map.Entry<String, String> counter : COUNTERS) {
      Long earlier = before.get(counter.getKey());
      Long later = now.get(counter.getKey());
      if (earlier != null && later != null && later > earlier) {
        events.add(counter.getValue() + " +" + (later - earlier));
      }
    }
    return events.toString();
  }

  boolean knowsHostEvents() {
    return !counters(requireNonNull(first)).isEmpty() && !counters(latest()).isEmpty();
  }

  /** One line for a log. */
  String line() {
    StringBuilder line = new StringBuilder(latest().takenAt() + "  " + Wording.answer(latest()));
    line.append("; process: ").append(growth().summary());
    if (!hostEvents().isEmpty()) {
      line.append("; host since the watch began: ").append(hostEvents());
    }
    latest().findings().forEach(finding -> line.append(" [").append(finding.id()).append(']'));
    return Printable.of(line.toString()) + "\n";
  }

  private static Map<String, Long> counters(Report report) {
    Thp thp = report.host().thp();
    return thp == null || thp.counters() == null ? Map.of() : thp.counters();
  }
}
