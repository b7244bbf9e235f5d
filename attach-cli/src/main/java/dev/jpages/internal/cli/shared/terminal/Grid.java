package dev.jpages.internal.cli.shared.terminal;

import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Rows of cells in aligned columns. Every cell is made printable. */
public final class Grid {
  private static final String GAP = "  ";

  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<Integer> dispensable = new ArrayList<>();

  /**
   * A letter for each column: {@code l} for left, {@code r} for right. A column with no text takes
   * no room.
   */
  public Grid(String alignment) {
    this.alignment = alignment;
  }

  public Grid row(String... cells) {
    List<String> row = new ArrayList<>();
    for (String cell : cells) {
      row.add(Printable.of(cell));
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
    List<Integer> columns =
        new ArrayList<>(
            IntStream.range(0, alignment.length()).filter(i -> width(i) > 0).boxed().toList());
    for (Integer column : dispensable) {
      if (width(columns) > room) {
        columns.remove(column);
      }
    }
    List<Integer> block = new ArrayList<>();
    for (int column : columns) {
      if (block.size() > 1 && width(block) + GAP.length() + width(column) > room) {
        appendColumns(out, block);
        out.append('\n');
        block.subList(1, block.size()).clear();
      }
      block.add(column);
    }
    appendColumns(out, block);
  }

  private void appendColumns(StringBuilder out, List<Integer> columns) {
    List<Integer> widths = columns.stream().map(this::width).toList();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner(GAP);
      for (int i = 0; i < columns.size(); i++) {
        String cell = cell(row, columns.get(i));
        String padding = " ".repeat(widths.get(i) - cell.length());
        line.add(alignment.charAt(columns.get(i)) == 'l' ? cell + padding : padding + cell);
      }
      out.append(line.toString().stripTrailing()).append('\n');
    }
  }

  private int width(List<Integer> columns) {
    return columns.stream().mapToInt(this::width).sum() + GAP.length() * (columns.size() - 1);
  }

  private int width(int column) {
    return rows.stream().mapToInt(row -> cell(row, column).length()).max().orElse(0);
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }
}
