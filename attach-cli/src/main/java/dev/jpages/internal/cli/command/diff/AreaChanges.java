package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Backed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The table of the areas and parts that changed. */
final class AreaChanges {
  // The columns that a narrow terminal does without.
  private static final int COMMITTED = 1;
  private static final int HUGE = 7;
  private static final List<String> HEADINGS =
      List.of(
          "AREA", "COMMITTED", "HELD", "RESIDENT", "CHANGE", "FREED", "SWAPPED", "HUGE", "SHARE");

  private AreaChanges() {}

  /** Appends nothing if none changed. */
  static void append(StringBuilder out, Growth growth, Style style) {
    List<List<String>> rows = new ArrayList<>();
    for (AreaRow row : Difference.rows(growth.before(), growth.after())) {
      Figures before = Figures.of(row, growth.before());
      Figures after = Figures.of(row, growth.after());
      boolean isPart = row.isPortion() && row.kind() != AreaRow.Kind.IN_USE;
      boolean isShown =
          isPart
              ? growth.magnitude(row) >= Growth.NOTABLE_BYTES
              : !measures(before).equals(measures(after));
      if (isShown) {
        rows.add(cells(row.key().replace("/inUse", " in use"), before, after, growth.text(row)));
      }
    }
    if (rows.isEmpty()) {
      return;
    }
    Grid grid = new Grid("lrrrrrrrr").row(headingsOfFilledColumns(rows));
    rows.forEach(row -> grid.row(row.toArray(String[]::new)));
    grid.dispensable(COMMITTED, HUGE).appendTo(out.append('\n'), style);
  }

  /** Such as "0% -> 97%". */
  static String shares(Backed before, Backed after) {
    return fromTo(share(before), share(after));
  }

  private static List<?> measures(Figures of) {
    return Arrays.asList(
        of.committedBytes(),
        of.residentBytes(),
        of.swappedBytes(),
        of.huge(),
        of.heldBytes(),
        of.freedBytes());
  }

  private static List<String> cells(String name, Figures before, Figures after, String change) {
    return List.of(
        name,
        Wording.step(before.committedBytes(), after.committedBytes()),
        Wording.step(before.heldBytes(), after.heldBytes()),
        fromTo(resident(before), resident(after)),
        change,
        Wording.step(before.freedBytes(), after.freedBytes()),
        Wording.step(before.swappedBytes(), after.swappedBytes()),
        fromTo(Wording.huge(before), Wording.huge(after)),
        shares(before, after));
  }

  private static String[] headingsOfFilledColumns(List<List<String>> rows) {
    return IntStream.range(0, HEADINGS.size())
        .mapToObj(i -> rows.stream().allMatch(row -> row.get(i).isEmpty()) ? "" : HEADINGS.get(i))
        .toArray(String[]::new);
  }

  private static String resident(Figures figures) {
    return figures.qualified("residentBytes", Wording.size(figures.residentBytes()));
  }

  private static String share(Backed backed) {
    if (backed.huge() == null) {
      return Wording.UNKNOWN;
    }
    return backed.hugeShare() == null ? "none" : Wording.share(backed);
  }

  private static String fromTo(String before, String after) {
    return before.equals(after) ? before : before + " -> " + after;
  }
}
