package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Total;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table of areas, for a terminal or a web page.
 *
 * @param unknown why a figure is null, by its field
 */
public record AreaRow(Kind kind, String name, Backed backed, Map<String, String> unknown) {
  /** What a row stands for, and how far it is indented. */
  public enum Kind {
    AREA(""),
    PART("  "),
    PART_IN_USE("    "),
    TOTAL("");

    private final String indent;

    Kind(String indent) {
      this.indent = indent;
    }
  }

  /**
   * One figure.
   *
   * @param bytes null unless it is exact
   * @param reason why it is not exact; otherwise empty
   */
  public record Cell(String field, String text, @Nullable Long bytes, String reason) {
    static final Cell NONE = new Cell("", "", null, "");
  }

  /** Each area with its parts, and then the total. */
  public static List<AreaRow> of(Report report) {
    List<AreaRow> rows = new ArrayList<>();
    for (Area area : report.areas()) {
      rows.add(new AreaRow(Kind.AREA, area.name(), area, area.unknown()));
      if (area.inUse() != null) {
        rows.add(new AreaRow(Kind.PART, "in use", area.inUse(), area.inUse().unknown()));
      }
      for (Portion part : area.parts() == null ? List.<Portion>of() : area.parts()) {
        if (part.residentBytes() > 0) {
          Kind kind = "free".equals(part.name()) ? Kind.PART : Kind.PART_IN_USE;
          rows.add(new AreaRow(kind, String.valueOf(part.name()), part, part.unknown()));
        }
      }
    }
    rows.add(new AreaRow(Kind.TOTAL, "total", report.total(), report.total().unknown()));
    return rows;
  }

  /** The name, with the count of buffers or threads. */
  public String label() {
    return backed instanceof Area area && area.count() != null
        ? name + " (" + area.count() + ")"
        : name;
  }

  public String indentedLabel() {
    return kind.indent + label();
  }

  public Cell committed() {
    return backed instanceof Area area ? cell("committedBytes", area.committedBytes()) : Cell.NONE;
  }

  public Cell resident() {
    return cell("residentBytes", backed.residentBytes());
  }

  public Cell swapped() {
    if (backed instanceof Total total) {
      return cell("swappedBytes", total.swappedBytes());
    }
    return backed instanceof Area area ? cell("swappedBytes", area.swappedBytes()) : Cell.NONE;
  }

  public Cell huge() {
    String reason = unknown.getOrDefault("hugeBytes", "");
    return new Cell("hugeBytes", Wording.huge(backed), backed.hugeBytes(), reason);
  }

  private Cell cell(String field, @Nullable Long bytes) {
    return new Cell(field, Wording.size(bytes), bytes, unknown.getOrDefault(field, ""));
  }
}
