package dev.jpages.internal.cli.command.watch;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One frame of the live view. On a short screen the first finding's fix comes before the rest. */
final class Screen {
  // Home, and erase to the end of each line and of the screen: clearing first would flicker.
  private static final String HOME = "\033[H";
  private static final String ERASE_LINE = "\033[K";
  private static final String ERASE_BELOW = "\033[J";
  private static final Pattern RENDITION = Pattern.compile("\033\\[[0-9;]*m");
  // The heap, what grew most, and the total.
  private static final int FEWEST_ROWS = 3;
  private static final int ROWS_BEFORE_MORE_FINDINGS = 8;

  private final History history;
  private final Style style;
  private final int room;

  /** The terminal's height is 0 if it is not known. */
  Screen(History history, Style style, int height) {
    this.history = history;
    this.style = style;
    // The cursor takes the last line.
    room = height == 0 ? Integer.MAX_VALUE : height - 1;
  }

  /** What repaints the terminal. */
  String frame() {
    StringBuilder screen = new StringBuilder(HOME);
    for (String line : cutToFit(text())) {
      // After a line that fills its last column, some terminals would erase that character.
      boolean endsAtTheEdge = width(line) > 0 && width(line) % style.columns() == 0;
      screen.append(line).append(endsAtTheEdge ? "" : ERASE_LINE).append('\n');
    }
    return screen.append(ERASE_BELOW).toString();
  }

  private String text() {
    StringBuilder head = new StringBuilder();
    ReportTable.appendHeadline(head, history.latest(), style);
    String status = status();
    TrendTable table = new TrendTable(history, style);
    // An empty line and the table's headings come on top.
    int left = room - height(head + status) - 2;
    String findings = findings(left, table.rowCount());
    int rows = Math.max(FEWEST_ROWS, left - height(findings));
    return head + "\n" + table.render(rows) + status + findings;
  }

  private String status() {
    StringBuilder out = new StringBuilder();
    if (history.knowsHostEvents()) {
      String events =
          history.hostEvents().isEmpty() ? "no huge fault or compaction" : history.hostEvents();
      style.wrap(out, "", 0, "Host since the watch began: " + events);
    }
    style.wrap(out, "", 0, history.latest().takenAt() + "    Ctrl-C ends it");
    return out.toString();
  }

  /** As much of the findings as leaves room for the table, in these lines. */
  private String findings(int lines, int tableRows) {
    List<Finding> findings = history.latest().findings();
    StringBuilder whole = new StringBuilder();
    FindingText.append(whole, findings, style);
    if (findings.isEmpty() || height(whole) + tableRows <= lines) {
      return whole.toString();
    }
    int count = findings.size();
    while (count > 1 && height(briefly(findings, count)) + ROWS_BEFORE_MORE_FINDINGS > lines) {
      count--;
    }
    return briefly(findings, count);
  }

  /** The first few without their evidence, and the others by name. */
  private String briefly(List<Finding> findings, int count) {
    StringBuilder out = new StringBuilder();
    FindingText.appendBriefly(out, findings.subList(0, count), style);
    if (count < findings.size()) {
      List<String> others = findings.stream().skip(count).map(Finding::id).toList();
      style.labelled(out, "also", String.join(", ", others));
    }
    return out.toString();
  }

  private List<String> cutToFit(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    if (height(text) > room) {
      String hint = "The rest: jpages report " + history.latest().jvm().pid();
      while (!lines.isEmpty() && height(String.join("\n", lines) + "\n" + hint) > room) {
        lines.remove(lines.size() - 1);
      }
      lines.add(hint);
    }
    return lines;
  }

  /** In lines of the terminal, which wraps a long one. */
  private int height(CharSequence text) {
    return text.toString()
        .lines()
        .mapToInt(line -> 1 + Math.max(0, width(line) - 1) / style.columns())
        .sum();
  }

  private static int width(String line) {
    return RENDITION.matcher(line).replaceAll("").length();
  }
}
