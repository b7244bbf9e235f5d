package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An area's census, for {@code report --flags} and {@code pages}. */
public final class CensusTable {
  private static final int INDENT = 11;
  private static final int MOST_ITEMS = 6;
  private static final Map<String, String> KINDS =
      Map.ofEntries(
          Map.entry("small", "small pages"),
          Map.entry("midSize", "mid-size folios"),
          Map.entry("pmdFolioOnSmallMappings", "huge folios on small mappings"),
          Map.entry("pmdMapped", "PMD-mapped THP"),
          Map.entry("pmdFolioMappingUnknown", "huge folios whose mapping is unknown"),
          Map.entry("zeroPage", "zero page"),
          Map.entry("hugeZeroPage", "huge zero page"));

  private CensusTable() {}

  /** Appends nothing for an area without a census, or without a present page. */
  public static void append(StringBuilder out, Area area) {
    Map<String, Area.FlagCount> flags = area.flags();
    if (flags == null || flags.isEmpty()) {
      return;
    }
    Area.FlagCount any = flags.values().iterator().next();
    if (any.available() == 0) {
      return;
    }
    out.append("\nCensus of " + Printable.of(area.name()) + ": ");
    out.append(any.available() + " of " + any.total() + " pages have flags\n");

    line(out, "backing", list(area.backingBytes(), kind -> KINDS.getOrDefault(kind, kind)));
    line(
        out,
        "folios",
        list(
            area.folioBytes(),
            size -> size.matches("\\d{1,18}") ? Sizes.text(Long.parseLong(size)) : size));
    line(
        out,
        "mapped",
        list(area.shareBytes(), count -> count.equals("1") ? "once" : count + " times"));
    line(
        out,
        "cgroups",
        list(area.cgroupBytes(), inode -> inode.equals("0") ? "not charged" : "inode " + inode));
    line(out, "nodes", list(area.nodeBytes(), node -> "node " + node));
    line(out, "flags", FlagTable.ratios(flags));
  }

  /** The largest entries, and the sum of the rest. */
  private static List<String> list(@Nullable Map<String, Long> sums, UnaryOperator<String> label) {
    if (sums == null) {
      return List.of(Wording.UNKNOWN);
    }
    List<Map.Entry<String, Long>> entries = new ArrayList<>(sums.entrySet());
    entries.sort(Map.Entry.<String, Long>comparingByValue().reversed());
    List<String> items = new ArrayList<>();
    long rest = 0;
    for (Map.Entry<String, Long> entry : entries) {
      if (items.size() == MOST_ITEMS) {
        rest += entry.getValue();
      } else if (entry.getValue() > 0) {
        items.add(label.apply(entry.getKey()) + ": " + Sizes.text(entry.getValue()));
      }
    }
    if (rest > 0) {
      items.add("others: " + Sizes.text(rest));
    }
    return items;
  }

  /** Breaks between items only. */
  public static void line(StringBuilder out, String title, List<String> items) {
    int lineStart = out.length();
    for (int i = 0; i < items.size(); i++) {
      String item = Printable.of(items.get(i));
      if (i == 0) {
        out.append("  ").append(title).append(" ".repeat(INDENT - 2 - title.length()));
      } else if (out.length() - lineStart + item.length() + 3 > Style.WIDTH) {
        lineStart = out.append(",\n").length();
        out.append(" ".repeat(INDENT));
      } else {
        out.append(", ");
      }
      out.append(item);
    }
    out.append(items.isEmpty() ? "" : "\n");
  }
}
