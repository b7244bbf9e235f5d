package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.cli.shared.format.Growth;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The figures of an area or a part in one report. */
public record Figures(
    @Nullable Long committedBytes,
    @Nullable Long heldBytes,
    @Override @Nullable Long residentBytes,
    @Nullable Long freedBytes,
    @Nullable Long swappedBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    @Nullable Map<String, String> lowerBounds,
    Map<String, String> unknown)
    implements Backed {
  private static final List<String> FIELDS =
      List.of(
          "committedBytes",
          "heldBytes",
          "residentBytes",
          "freedBytes",
          "swappedBytes",
          "hugeBytes");

  /** The figures of this row in the report, which need not be the row's own. */
  static Figures of(AreaRow wanted, Report report) {
    for (AreaRow row : AreaRow.of(report)) {
      if (row.key().equals(wanted.key())) {
        return of(row);
      }
    }
    Long zeroOrNull = Growth.resident(wanted, report);
    Map<String, String> unknown =
        zeroOrNull == null
            ? Map.of("residentBytes", Wording.NOT_HELD, "hugeBytes", Wording.NOT_HELD)
            : Map.of();
    return new Figures(null, null, zeroOrNull, null, null, zeroOrNull, null, null, unknown);
  }

  private static Figures of(AreaRow row) {
    Map<String, String> unknown = new LinkedHashMap<>(row.unknown());
    unknown.keySet().retainAll(FIELDS);
    Backed backed = row.backed();
    Area area = backed instanceof Area whole ? whole : null;
    return new Figures(
        row.committed().bytes(),
        area == null ? null : area.heldBytes(),
        backed.residentBytes(),
        area == null ? null : area.freedBytes(),
        row.swapped().bytes(),
        backed.hugeBytes(),
        backed.hugeBytesBounds(),
        area == null ? null : area.lowerBounds(),
        unknown);
  }

  /** A size, with "at least" before it if this field is only a lower bound. */
  String qualified(String field, String size) {
    return lowerBounds != null && lowerBounds.containsKey(field) ? Wording.AT_LEAST + size : size;
  }
}
