package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A trial for a terminal. */
final class TrialTable {
  private static final String METHOD =
      "Figures are geometric means. A ratio is the arm over small, with its 95% interval.";
  private static final String NO_USAGE =
      "CPU time and page faults are unknown: a daemon, not the command, started the JVM.";
  private static final String NO_PEAK =
      "The peak resident size is unknown: before JDK 23 the kernel counts a ZGC heap thrice.";

  private TrialTable() {}

  /** The answer, and why the trial stopped if it did. */
  static String opening(Results results, Style style) {
    StringBuilder out = new StringBuilder();
    Answer.sentences(results).forEach(sentence -> style.wrap(out, "", 0, sentence));
    if (results.stopped() != null) {
      results.stopped().lastLines().forEach(line -> out.append("  | " + Printable.of(line) + "\n"));
      FindingText.append(out, results.stopped().findings(), style);
    }
    return out.toString();
  }

  static String render(Results results, List<String> verdicts, Style style) {
    StringBuilder out = new StringBuilder(opening(results, style));
    if (!results.runs().isEmpty()) {
      Grid grid = new Grid("l" + "r".repeat(2 * results.arms().size()));
      rows(results).forEach(row -> grid.row(row.toArray(String[]::new)));
      grid.appendTo(out.append('\n'), style);
      style.wrap(out, "\n", 0, note(results));
    }
    verdicts.forEach(verdict -> style.wrap(out, "", 0, verdict));
    return out.toString();
  }

  static String note(Results results) {
    List<Measure> known = results.measures();
    return METHOD
        + (known.contains(Measure.CPU) ? "" : " " + NO_USAGE)
        + (known.contains(Measure.PEAK) ? "" : " " + NO_PEAK);
  }

  /** The headings, and then a row for each measure. */
  static List<List<String>> rows(Results results) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row(results, "", Arm::name, arm -> arm.name() + " / small"));
    rows.add(row(results, "runs", arm -> Integer.toString(results.runsOf(arm).size()), arm -> ""));
    rows.add(row(results, "heap huge", arm -> share(results.hugeShare(arm)), arm -> ""));
    for (Measure measure : results.measures()) {
      rows.add(
          row(
              results,
              measure.label(),
              arm -> value(measure, results.typical(arm, measure)),
              arm -> ratio(results.ratio(arm, measure))));
    }
    return rows;
  }

  private static List<String> row(
      Results results, String label, Function<Arm, String> value, Function<Arm, String> ratio) {
    List<String> cells = new ArrayList<>(List.of(label, value.apply(Arm.SMALL)));
    for (Arm arm : results.challengers()) {
      cells.add(value.apply(arm));
      cells.add(ratio.apply(arm));
    }
    return cells;
  }

  private static String share(@Nullable Double share) {
    return share == null ? Wording.UNKNOWN : new Share(share, share).text();
  }

  private static String value(Measure measure, @Nullable Double value) {
    return value == null ? Wording.UNKNOWN : measure.text(value);
  }

  private static String ratio(@Nullable Ratio ratio) {
    return ratio == null ? "too few runs" : ratio.text();
  }
}
