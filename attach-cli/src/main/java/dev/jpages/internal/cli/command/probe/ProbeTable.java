package dev.jpages.internal.cli.command.probe;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.CensusTable;
import dev.jpages.internal.cli.shared.format.FlagTable;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The trials of {@code probe}. */
public final class ProbeTable {
  private ProbeTable() {}

  /** The few ratios that tell the kinds of backing apart. */
  public static void appendOverview(StringBuilder out, List<Allocation> trials) {
    Grid grid =
        new Grid("rlrrrrrl")
            .row("", "", "BEFORE", "", "AFTER")
            .row("SIZE", "ADVICE", "PRESENT", "THP", "PRESENT", "THP", "ON HUGE PAGES", "FOLIOS");
    for (Allocation trial : trials) {
      grid.row(
          Sizes.text(trial.sizeBytes()),
          advice(trial),
          ratio(trial.before(), "PRESENT"),
          ratio(trial.before(), "THP"),
          ratio(trial.after(), "PRESENT"),
          ratio(trial.after(), "THP"),
          Wording.share(trial.after().area()),
          folios(trial.after().area()));
    }
    grid.appendTo(out);
  }

  /** Every flag that some page has. */
  public static void appendRatios(StringBuilder out, List<Allocation> trials) {
    for (Allocation trial : trials) {
      out.append(Sizes.text(trial.sizeBytes())).append(", ").append(advice(trial)).append('\n');
      CensusTable.line(out, "before", FlagTable.ratios(trial.before().flags()));
      CensusTable.line(out, "after", FlagTable.ratios(trial.after().flags()));
    }
  }

  public static void appendCounts(StringBuilder out, List<Allocation> trials, String flag) {
    Grid grid =
        new Grid("rlrrrrrr")
            .row("", flag, "BEFORE", "", "", "AFTER")
            .row("SIZE", "ADVICE", "SET", "UNSET", "UNAVAILABLE", "SET", "UNSET", "UNAVAILABLE");
    for (Allocation trial : trials) {
      List<String> cells = new ArrayList<>(List.of(Sizes.text(trial.sizeBytes()), advice(trial)));
      cells.addAll(FlagTable.counts(requireNonNull(trial.before().flags().get(flag))));
      cells.addAll(FlagTable.counts(requireNonNull(trial.after().flags().get(flag))));
      grid.row(cells.toArray(String[]::new));
    }
    grid.appendTo(out);
  }

  private static String advice(Allocation trial) {
    return trial.advice() + (trial.refusal() == null ? "" : " (" + trial.refusal() + ")");
  }

  private static String ratio(Allocation.Look look, String flag) {
    return FlagTable.ratio(requireNonNull(look.flags().get(flag)));
  }

  private static String folios(Area area) {
    Map<String, Long> folios = area.folioBytes();
    return folios == null
        ? Wording.UNKNOWN
        : String.join(
            ", ", folios.keySet().stream().map(size -> Sizes.text(Long.parseLong(size))).toList());
  }
}
