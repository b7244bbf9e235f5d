package dev.jpages.internal.cli.shared.terminal;

import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Rows of cells in aligned columns. Every cell is made printable. */
public final class Grid {
  private static final String GAP = "  ";

  private final String alignment;
  private final int[] widths;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<Integer> dispensable = new ArrayList<>();

  /**
   * A letter for each column: {@code l} for left, {@code r} for right. A column with no text takes
   * no room.
   */
  public Grid(String alignment) {
    this.alignment = alignment;
    widths = new int[alignment.length()];
  }

  public Grid row(String... cells) {
    List<String> row = new ArrayList<>();
    for (int column = 0; column < Math.min(cells.length, widths.length); column++) {
      String cell = Printable.of(cells[column]);
      widths[column] = Math.max(widths[column], cell.length());
      row.add(cell);
    }
    rows.add(row);
    return this;
  }

  /** The columns that a narrow terminal does without, the least needed first. */
  public Grid dispensable(Integer... columns) {
    dispensable.addAll(List.of(columns));
    return this;
  }

  /** With every column, however wide that is. */
  public void appendTo(StringBuilder out) {
    appendTo(out, Style.PLAIN);
  }

  /**
   * Fits a narrow terminal. It drops dispensable columns, and those that still do not fit follow in
   * a table of their own, beside the first column again.
   */
  public void appendTo(StringBuilder out, Style style) {
    int room = style.columns() < Style.WIDTH ? style.columns() : Integer.MAX_VALUE;
    List<Integer> columns = new ArrayList<>();
    for (int column = 0; column < widths.length; column++) {
      if (widths[column] > 0) {
        columns.add(column);
      }
    }
    for (Integer column : dispensable) {
      if (width(columns) > room) {
        columns.remove(column);
      }
    }
    List<Integer> block = new ArrayList<>();
    for (int column : columns) {
      if (block.size() > 1 && width(block) + GAP.length() + widths[column] > room) {
        appendColumns(out, block);
        out.append('\n');
        block.subList(1, block.size()).clear();
      }
      block.add(column);
    }
    appendColumns(out, block);
  }

  private void appendColumns(StringBuilder out, List<Integer> columns) {
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner(GAP);
      for (int column : columns) {
        String cell = cell(row, column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.add(alignment.charAt(column) == 'l' ? cell + padding : padding + cell);
      }
      out.append(line.toString().stripTrailing()).append('\n');
    }
  }

  private int width(List<Integer> columns) {
    int width = GAP.length() * (columns.size() - 1);
    for (int column : columns) {
      width += widths[column];
    }
    return width;
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }
}
