package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.Objects;

/** A {@link Difference} for people. */
public final class DifferenceText {
  private DifferenceText() {}

  public static String render(Report before, Report after, Style style) {
    Difference difference = Difference.between(before, after);
    StringBuilder out = new StringBuilder();
    String shares = AreaChanges.shares(before.heap(), after.heap());
    String step = Wording.step(before.heap().hugeBytes(), after.heap().hugeBytes());
    style.heading(
        out, "Heap: " + shares + " on huge pages" + (step.isEmpty() ? "" : " (" + step + ")"));
    Growth growth = new Growth(before, after);
    if (growth.mover() != null) {
      style.heading(out, "Process: " + growth.summary());
    }

    style.labelled(out, "before", before.takenAt() + "  " + Wording.identity(before.jvm()));
    style.labelled(out, "after", after.takenAt() + "  " + Wording.identity(after.jvm()));

    int length = out.length();
    AreaChanges.append(out, growth, style);
    appendSettings(out, "JVM", difference.jvm(), style);
    appendSettings(out, "HOST", difference.host(), style);
    for (Finding gone : difference.goneFindings()) {
      style.labelled(out.append('\n'), "gone", gone.cause() + " [" + gone.id() + "]");
    }
    if (!difference.newFindings().isEmpty()) {
      out.append("\nNew findings:\n");
    }
    FindingText.append(out, difference.newFindings(), style);
    return out.length() == length ? out + "\nNothing has changed.\n" : out.toString();
  }

  private static void appendSettings(
      StringBuilder out, String title, List<Difference.Setting> settings, Style style) {
    if (settings.isEmpty()) {
      return;
    }
    Grid grid = new Grid("llll").row(title, "BEFORE", "AFTER");
    for (Difference.Setting setting : settings) {
      grid.row(
          setting.name(),
          Objects.toString(setting.before(), "(absent)"),
          Objects.toString(setting.after(), "(absent)"),
          setting.derived() == null ? "" : "derived by the JVM");
    }
    grid.appendTo(out.append('\n'), style);
  }
}
