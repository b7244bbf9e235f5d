package dev.jpages.internal.cli.command.watch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Trend;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table of {@code watch}: each area now, its growth, and its trends over the last samples. */
final class TrendTable {
  // The columns that a narrow terminal does without.
  private static final int RESIDENT_TREND = 3;
  private static final int HUGE = 4;
  private static final int HUGE_TREND = 6;
  // What the other columns usually take, with the gaps.
  private static final int FIGURES_WIDTH = 60;
  private static final int SHORTEST_TREND = 8;

  private final History history;
  private final Growth growth;
  private final Style style;
  private final List<AreaRow> rows;

  TrendTable(History history, Style style) {
    this.history = history;
    this.style = style;
    growth = history.growth();
    rows =
        Growth.rows(history.latest()).stream()
            .filter(
                row ->
                    row.isProminentIn(history.latest())
                        || growth.magnitude(row) >= Growth.NOTABLE_BYTES)
            .toList();
  }

  int rowCount() {
    return rows.size();
  }

  /**
   * With at most this many rows: the heap, the total, and then those that changed most or are
   * largest.
   */
  String render(int mostRows) {
    List<AreaRow> kept =
        rows.stream()
            .sorted(
                Comparator.comparingLong(this::importance)
                    .thenComparing(row -> requireNonNullElse(row.backed().residentBytes(), 0L))
                    .reversed())
            .limit(mostRows)
            .toList();
    int length = Math.max(SHORTEST_TREND, (style.columns() - FIGURES_WIDTH) / 2);
    List<Report> recent = history.recent(length);
    Trend trend = new Trend(rows, recent);
    Grid grid = new Grid("lrrlrrl").row("AREA", "RESIDENT", "CHANGE", "TREND", "HUGE", "", "TREND");
    for (AreaRow row : rows.stream().filter(kept::contains).toList()) {
      boolean isBeneathItsArea = kept.stream().anyMatch(other -> other.key().equals(row.area()));
      grid.row(
          isBeneathItsArea && row.isPortion() ? row.indentedLabel() : row.key(),
          row.resident().text(),
          growth.text(row),
          marks(recent, report -> trend.height(row, report)),
          row.huge().text(),
          Wording.share(row.backed()),
          marks(recent, report -> leastHugeShare(row, report)));
    }
    StringBuilder out = new StringBuilder();
    grid.dispensable(HUGE, HUGE_TREND, RESIDENT_TREND).appendTo(out, style);
    return out.toString();
  }

  private long importance(AreaRow row) {
    if (row.kind() == AreaRow.Kind.TOTAL
        || row.key().equals(Area.HEAP)
        || row.equals(growth.mover())) {
      return Long.MAX_VALUE;
    }
    return growth.magnitude(row) / Growth.NOTABLE_BYTES;
  }

  private static @Nullable Double leastHugeShare(AreaRow row, Report report) {
    return AreaRow.of(report).stream()
        .filter(same -> same.key().equals(row.key()))
        .findFirst()
        .map(same -> same.backed().hugeShare())
        .map(Share::min)
        .orElse(null);
  }

  /** A character for each report, as high as its value from 0 to 1; a space where it is unknown. */
  private String marks(List<Report> reports, Function<Report, @Nullable Double> height) {
    String steps = style.unicode() ? "▁▂▃▄▅▆▇█" : "_.:-=+*#";
    StringBuilder marks = new StringBuilder();
    for (Report report : reports) {
      Double value = height.apply(report);
      marks.append(
          value == null
              ? ' '
              : steps.charAt((int) Math.round(Math.min(1, value) * (steps.length() - 1))));
    }
    return marks.toString();
  }
}
