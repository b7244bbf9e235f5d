package dev.jpages.internal.cli.render;

import dev.jpages.internal.report.Area;
import java.util.Map;

/** The census of {@code report --flags}. */
public final class CensusTable {
  private CensusTable() {}

  /** Appends nothing for an area without a census. */
  public static void append(StringBuilder out, Area area) {
    if (area.flags() == null) {
      return;
    }
    Grid grid = new Grid("lrr").row("FLAGS " + area.name(), "SET", "AVAILABLE");
    for (Map.Entry<String, Area.FlagCount> flag : area.flags().entrySet()) {
      if (flag.getValue().set() > 0) {
        grid.row(
            flag.getKey(),
            Long.toString(flag.getValue().set()),
            Long.toString(flag.getValue().available()));
      }
    }
    grid.appendTo(out.append('\n'));
  }
}
