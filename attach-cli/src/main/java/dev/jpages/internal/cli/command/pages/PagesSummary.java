package dev.jpages.internal.cli.command.pages;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.CensusTable;
import dev.jpages.internal.cli.shared.format.FlagTable;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Map;

/** What {@code pages} prints of a whole range or area. */
public final class PagesSummary {
  /** The fields that follow those of the area. */
  public record Additions(long pid, long pageSize, Map<String, Area.FlagCount> pagemapFlags) {}

  private PagesSummary() {}

  public static String text(
      Area area, long pid, long pageSize, Map<String, Area.FlagCount> pagemapFlags) {
    long pages = requireNonNull(pagemapFlags.get("PRESENT")).total();
    StringBuilder out = new StringBuilder();
    out.append(
        area.hugeShare() == null
            ? "Nothing is resident"
            : Wording.share(area)
                + " on huge pages ("
                + Wording.huge(area)
                + " of "
                + Wording.size(area.residentBytes())
                + " resident)");
    out.append("    pid ")
        .append(pid)
        .append(", ")
        .append(pages)
        .append(pages == 1 ? " page of " : " pages of ")
        .append(Sizes.text(pageSize))
        .append("\n");
    CensusTable.line(
        out,
        "swapped",
        List.of(
            area.swappedBytes() == null
                ? "unknown: " + Wording.reason(area, "swappedBytes")
                : Sizes.text(area.swappedBytes())));
    CensusTable.line(out, "pagemap", FlagTable.ratios(pagemapFlags));
    if (area.hugeBytes() == null) {
      Style.PLAIN.wrap(out, "  bounds   ", 11, Wording.reason(area, "hugeBytes"));
    }
    CensusTable.append(out, area);
    return out.toString();
  }

  /** One object: the area as a report has it, then the additions. */
  public static String json(
      Area area, long pid, long pageSize, Map<String, Area.FlagCount> pagemapFlags) {
    String first = JsonWriter.pretty(area);
    return first.substring(0, first.length() - 1).stripTrailing()
        + ","
        + JsonWriter.pretty(new Additions(pid, pageSize, pagemapFlags)).substring(1)
        + "\n";
  }
}
