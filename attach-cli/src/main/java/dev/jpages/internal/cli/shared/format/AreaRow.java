package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Total;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table of areas, for a terminal or a web page.
 *
 * @param area the name of the area that it is, or is a part of
 * @param unknown why a figure is null, by its field
 */
public record AreaRow(
    Kind kind, String area, String name, Backed backed, Map<String, String> unknown) {
  // A part of an area other than the heap is large from this size and this share of the process.
  private static final long LARGE_BYTES = 16 << 20;
  private static final double LARGE_SHARE = 0.05;

  /** What a row stands for, and how far it is indented. */
  public enum Kind {
    AREA(""),
    IN_USE("  "),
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
   * @param bytes null if it is unknown or lies between two bounds
   * @param reason why it is not exact; otherwise empty
   */
  public record Cell(String field, String text, @Nullable Long bytes, String reason) {
    static final Cell NONE = new Cell("", "", null, "");
  }

  /** Each area with its parts, and then the total. */
  public static List<AreaRow> of(Report report) {
    List<AreaRow> rows = new ArrayList<>();
    for (Area area : report.areas()) {
      rows.add(new AreaRow(Kind.AREA, area.name(), area.name(), area, area.unknown()));
      if (area.inUse() != null) {
        rows.add(of(Kind.IN_USE, area, "in use", area.inUse()));
      }
      for (Portion part : requireNonNullElse(area.parts(), List.<Portion>of())) {
        boolean isInUse = area.name().equals(Area.HEAP) && !Area.FREE.equals(part.name());
        rows.add(
            of(isInUse ? Kind.PART_IN_USE : Kind.PART, area, String.valueOf(part.name()), part));
      }
    }
    rows.add(new AreaRow(Kind.TOTAL, "total", "total", report.total(), report.total().unknown()));
    return rows;
  }

  private static AreaRow of(Kind kind, Area area, String name, Portion portion) {
    return new AreaRow(kind, area.name(), name, portion, portion.unknown());
  }

  /** Such as "heap", "heap/inUse" or "native/malloc-arenas". */
  public String key() {
    return switch (kind) {
      case AREA, TOTAL -> name;
      case IN_USE -> area + "/inUse";
      case PART, PART_IN_USE -> area + "/" + name;
    };
  }

  /** Whether it is less than an area. */
  public boolean isPortion() {
    return backed instanceof Portion;
  }

  public boolean isEmptyPart() {
    return isPortion() && kind != Kind.IN_USE && Objects.equals(backed.residentBytes(), 0L);
  }

  /** Whether a short table shows it: every area, the heap's parts, and other parts if large. */
  public boolean isProminentIn(Report report) {
    if (!isPortion() || area.equals(Area.HEAP)) {
      return !isEmptyPart();
    }
    long resident = requireNonNullElse(backed.residentBytes(), 0L);
    return resident >= LARGE_BYTES && resident >= LARGE_SHARE * report.total().residentBytes();
  }

  /** The name, with the count of buffers or threads. */
  public String label() {
    if (backed instanceof Area whole && whole.count() != null) {
      return name + " (" + whole.count() + (whole.lowerBound("count") == null ? ")" : "+)");
    }
    return name;
  }

  public String indentedLabel() {
    return kind.indent + label();
  }

  public Cell committed() {
    return backed instanceof Area whole
        ? cell("committedBytes", whole.committedBytes())
        : Cell.NONE;
  }

  public Cell resident() {
    return cell("residentBytes", backed.residentBytes());
  }

  public Cell swapped() {
    if (backed instanceof Total total) {
      return cell("swappedBytes", total.swappedBytes());
    }
    return backed instanceof Area whole ? cell("swappedBytes", whole.swappedBytes()) : Cell.NONE;
  }

  public Cell huge() {
    Cell exact = cell("hugeBytes", backed.hugeBytes());
    return backed.hugeBytes() == null
        ? new Cell(exact.field(), Wording.huge(backed), null, exact.reason())
        : exact;
  }

  private Cell cell(String field, @Nullable Long bytes) {
    String lowerBound = backed instanceof Area whole ? whole.lowerBound(field) : null;
    if (bytes != null && lowerBound != null) {
      return new Cell(field, Wording.AT_LEAST + Sizes.text(bytes), bytes, lowerBound);
    }
    return new Cell(field, Wording.size(bytes), bytes, unknown.getOrDefault(field, ""));
  }
}
