package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.text.Printable;
import java.util.List;

/** Findings for a terminal. */
public final class FindingText {
  private static final int INDENT = Style.LABEL_WIDTH;

  private FindingText() {}

  /** Appends each finding after an empty line. */
  public static void append(StringBuilder out, List<Finding> findings, Style style) {
    String margin = " ".repeat(INDENT);
    for (Finding finding : findings) {
      String severity = Printable.of(finding.severity());
      String rendition =
          switch (severity) {
            case Finding.PROBLEM -> Style.RED;
            case Finding.WARNING -> Style.YELLOW;
            default -> Style.CYAN;
          };

      style.wrap(
          out,
          "\n"
              + style.paint(rendition, severity)
              + " ".repeat(Math.max(1, INDENT - severity.length())),
          INDENT,
          finding.cause() + " [" + finding.id() + "]");
      style.wrap(out, margin + "seen  ", INDENT + 6, finding.evidence());
      String label = "fix   ";
      for (String step : finding.fix().split("\n", 0)) {
        // Never wrapped: a command must paste as one line.
        out.append(margin).append(label).append(Printable.of(step)).append('\n');
        label = "      ";
      }
    }
  }
}
