package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.text.Printable;
import java.util.List;

/** Findings for a terminal. */
public final class FindingText {
  private static final String MARGIN = " ".repeat(Style.LABEL_WIDTH);
  private static final int INDENT = Style.LABEL_WIDTH + "seen  ".length();

  private FindingText() {}

  /** Appends each finding after an empty line. */
  public static void append(StringBuilder out, List<Finding> findings, Style style) {
    for (Finding finding : findings) {
      appendCause(out, finding, style);
      style.wrap(out, MARGIN + "seen  ", INDENT, finding.evidence());
      appendFix(out, finding, style);
    }
  }

  /** As {@link #append}, without the evidence. */
  public static void appendBriefly(StringBuilder out, List<Finding> findings, Style style) {
    for (Finding finding : findings) {
      appendCause(out, finding, style);
      appendFix(out, finding, style);
    }
  }

  private static void appendCause(StringBuilder out, Finding finding, Style style) {
    String severity = Printable.of(finding.severity());
    String rendition =
        switch (severity) {
          case Finding.PROBLEM -> Style.RED;
          case Finding.WARNING -> Style.YELLOW;
          default -> Style.CYAN;
        };
    String padding = " ".repeat(Math.max(1, MARGIN.length() - severity.length()));
    String lead = "\n" + style.paint(rendition, severity) + padding;
    style.wrap(out, lead, MARGIN.length(), finding.cause() + " [" + finding.id() + "]");
  }

  private static void appendFix(StringBuilder out, Finding finding, Style style) {
    String lead = MARGIN + "fix   ";
    for (String step : finding.fix().split("\n", 0)) {
      // Never wrapped: a command must paste as one line.
      out.append(lead).append(Printable.of(step)).append('\n');
      lead = " ".repeat(INDENT);
    }
    if (finding.cost() != null) {
      style.wrap(out, MARGIN + "cost  ", INDENT, finding.cost());
    }
  }
}
