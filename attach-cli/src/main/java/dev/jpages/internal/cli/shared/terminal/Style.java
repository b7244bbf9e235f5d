package dev.jpages.internal.cli.shared.terminal;

import dev.jpages.internal.text.Printable;

/** What the place that text goes to can show. */
public record Style(int columns, boolean colour, boolean unicode) {
  /** The width of text for a file or a pipe, and the most that prose takes. */
  public static final int WIDTH = 100;

  /** The width of the column of labels, such as "note" or "warning". */
  public static final int LABEL_WIDTH = 9;

  /** The least width that prose gets. */
  static final int NARROWEST = 20;

  /** For a file. */
  public static final Style PLAIN = new Style(WIDTH, false, false);

  public static final String BOLD = "1";
  public static final String RED = "1;31";
  public static final String YELLOW = "33";
  public static final String CYAN = "36";

  /** The text in an SGR rendition such as {@link #BOLD}, where colour is on. */
  public String paint(String rendition, String text) {
    return colour ? "\033[" + rendition + "m" + text + "\033[0m" : text;
  }

  /**
   * Appends prose, broken at spaces. The first line starts with {@code lead}, which is {@code
   * indent} wide; the rest are indented as far.
   */
  public void wrap(StringBuilder out, String lead, int indent, String text) {
    int room = Math.max(NARROWEST, Math.min(columns, WIDTH) - indent);
    out.append(lead);
    String rest = Printable.of(text);
    while (rest.length() > room) {
      int cut = rest.lastIndexOf(' ', room);
      if (cut <= 0) {
        cut = rest.indexOf(' ', room);
      }
      if (cut < 0) {
        break;
      }
      out.append(rest, 0, cut).append('\n').append(" ".repeat(indent));
      rest = rest.substring(cut + 1);
    }
    out.append(rest).append('\n');
  }

  /** Appends prose behind a label of our own. */
  public void labelled(StringBuilder out, String label, String text) {
    wrap(out, label + " ".repeat(LABEL_WIDTH - label.length()), LABEL_WIDTH, text);
  }

  /** Appends a line in bold, which is broken only on a narrow terminal. */
  public void heading(StringBuilder out, String text) {
    StringBuilder lines = new StringBuilder();
    if (columns < WIDTH) {
      wrap(lines, "", 0, text);
    } else {
      lines.append(Printable.of(text));
    }
    out.append(paint(BOLD, lines.toString().stripTrailing())).append('\n');
  }
}
