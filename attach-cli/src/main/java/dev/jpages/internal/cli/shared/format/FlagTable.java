package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Counts of page flags. */
public final class FlagTable {
  private FlagTable() {}

  /** A row for each flag. */
  public static void append(StringBuilder out, Map<String, Area.FlagCount> flags) {
    Grid grid = new Grid("lrrrrr").row("FLAG", "SET", "UNSET", "UNAVAILABLE", "TOTAL", "RATIO");
    flags.forEach(
        (name, count) -> {
          List<String> cells = new ArrayList<>(List.of(name));
          cells.addAll(counts(count));
          cells.addAll(List.of(Long.toString(count.total()), ratio(count)));
          grid.row(cells.toArray(String[]::new));
        });
    grid.appendTo(out);
  }

  /** The pages where the flag is set, unset and unavailable. */
  public static List<String> counts(Area.FlagCount count) {
    return List.of(
        Long.toString(count.set()),
        Long.toString(count.available() - count.set()),
        Long.toString(count.total() - count.available()));
  }

  /** The share of the available pages that have the flag; "-" if there are none. */
  public static String ratio(Area.FlagCount count) {
    double share = (double) count.set() / count.available();
    return count.available() == 0 ? "-" : new Share(share, share).text();
  }

  /** Such as "THP 97%", for each flag that some page has. */
  public static List<String> ratios(Map<String, Area.FlagCount> flags) {
    List<String> ratios = new ArrayList<>();
    flags.forEach(
        (name, count) -> {
          if (count.set() > 0) {
            ratios.add(name + " " + ratio(count));
          }
        });
    return ratios.isEmpty() ? List.of("no flag is set") : ratios;
  }
}
