package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@link Difference} for people. */
public final class DifferenceText {
  private DifferenceText() {}

  public static String render(Report before, Report after, Style style) {
    Difference difference = Difference.between(before, after);
    StringBuilder out = new StringBuilder();
    String shares = fromTo(share(before.heap()), share(after.heap()));
    String gain = gain(before.heap().hugeBytes(), after.heap().hugeBytes());
    out.append(style.paint(Style.BOLD, "Heap: " + shares + " on huge pages" + gain)).append('\n');
    style.labelled(out, "before", before.takenAt() + "  " + Wording.identity(before.jvm()));
    style.labelled(out, "after", after.takenAt() + "  " + Wording.identity(after.jvm()));

    int length = out.length();
    appendAreas(out, difference.areas());
    appendSettings(out, "JVM", difference.jvm());
    appendSettings(out, "HOST", difference.host());
    for (Finding gone : difference.goneFindings()) {
      style.labelled(out.append('\n'), "gone", gone.cause() + " [" + gone.id() + "]");
    }
    if (!difference.newFindings().isEmpty()) {
      out.append("\nNew findings:\n");
    }
    FindingText.append(out, difference.newFindings(), style);
    return out.length() == length ? out + "\nNothing has changed.\n" : out.toString();
  }

  private static void appendAreas(StringBuilder out, List<Difference.AreaChange> areas) {
    List<Difference.AreaChange> changed =
        areas.stream()
            .filter(area -> !figures(area.before()).equals(figures(area.after())))
            .toList();
    if (changed.isEmpty()) {
      return;
    }
    boolean commit = differs(changed, Difference.Figures::committedBytes);
    boolean swap = differs(changed, Difference.Figures::swappedBytes);
    Grid grid = new Grid("lrrrrr");
    grid.row("AREA", commit ? "COMMITTED" : "", "RESIDENT", swap ? "SWAPPED" : "", "HUGE", "SHARE");

    for (Difference.AreaChange area : changed) {
      Difference.Figures before = area.before();
      Difference.Figures after = area.after();
      grid.row(
          area.name().replace("/inUse", " in use"),
          step(before.committedBytes(), after.committedBytes()),
          fromTo(Wording.size(before.residentBytes()), Wording.size(after.residentBytes())),
          step(before.swappedBytes(), after.swappedBytes()),
          fromTo(Wording.huge(before), Wording.huge(after)),
          fromTo(share(before), share(after)));
    }
    grid.appendTo(out.append('\n'));
  }

  private static boolean differs(
      List<Difference.AreaChange> areas, Function<Difference.Figures, @Nullable Long> figure) {
    return areas.stream()
        .anyMatch(area -> !Objects.equals(figure.apply(area.before()), figure.apply(area.after())));
  }

  private static List<?> figures(Difference.Figures of) {
    return Arrays.asList(of.committedBytes(), of.residentBytes(), of.swappedBytes(), of.huge());
  }

  private static void appendSettings(
      StringBuilder out, String title, List<Difference.Setting> settings) {
    if (settings.isEmpty()) {
      return;
    }
    Grid grid = new Grid("lll").row(title, "BEFORE", "AFTER");
    for (Difference.Setting setting : settings) {
      grid.row(
          setting.name(),
          Objects.toString(setting.before(), "(absent)"),
          Objects.toString(setting.after(), "(absent)"));
    }
    grid.appendTo(out.append('\n'));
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

  private static String gain(@Nullable Long before, @Nullable Long after) {
    String step = step(before, after);
    return step.isEmpty() ? "" : " (" + step + ")";
  }

  /** The signed change; nothing if there is none, or if a side is not known. */
  private static String step(@Nullable Long before, @Nullable Long after) {
    if (before == null || after == null || before.equals(after)) {
      return "";
    }
    return (after > before ? "+" : "") + Sizes.text(after - before);
  }
}
