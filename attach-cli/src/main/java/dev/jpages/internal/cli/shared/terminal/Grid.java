package dev.jpages.internal.cli.shared.terminal;

import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;

/** Rows of cells in aligned columns. Every cell is made printable. */
public final class Grid {
  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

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

  public void appendTo(StringBuilder out) {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        if (widths[i] > 0) {
          line.append(alignment.charAt(i) == 'l' ? row.get(i) + padding : padding + row.get(i))
              .append("  ");
        }
      }
      out.append(line.toString().stripTrailing()).append('\n');
    }
  }
}
