package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How the resident size changed from one report to a later one. */
public record Growth(Report before, Report after) {
  /** Less than this is no news: a JVM's resident size always moves a little. */
  public static final long NOTABLE_BYTES = 1 << 20;

  /** The row's resident bytes in any report of its JVM; null if they are unknown there. */
  public static @Nullable Long resident(AreaRow row, Report report) {
    if (row.kind() == AreaRow.Kind.TOTAL) {
      return report.total().residentBytes();
    }
    Area area = report.area(row.area());
    if (area == null || row.kind() == AreaRow.Kind.AREA) {
      return area == null ? null : area.residentBytes();
    }
    if (row.kind() == AreaRow.Kind.IN_USE) {
      return area.inUse() == null ? null : area.inUse().residentBytes();
    }
    if (area.parts() == null) {
      return null;
    }
    // The parts add up to their area, so one that is not listed is empty.
    Portion part = area.part(row.name());
    return part == null ? 0 : part.residentBytes();
  }

  /** The rows in which a leak shows. The heap's parts are left out: each collection moves them. */
  public static List<AreaRow> rows(Report report) {
    return AreaRow.of(report).stream()
        .filter(row -> !row.isPortion() || !row.area().equals(Area.HEAP))
        .toList();
  }

  /** The size of the row's change, whether up or down; 0 if a side is unknown. */
  public long magnitude(AreaRow row) {
    return Math.abs(requireNonNullElse(bytes(row), 0L));
  }

  /** Such as "+12 MiB"; nothing if there is no change, or if a side is unknown. */
  public String text(AreaRow row) {
    String step = Wording.step(resident(row, before), resident(row, after));
    boolean isRough = isLowerBound(row, before) || isLowerBound(row, after);
    return isRough && !step.isEmpty() ? "about " + step : step;
  }

  /** Such as "512 MiB resident (+90 MiB; native/malloc-arenas +88 MiB)". */
  public String summary() {
    long total = after.total().residentBytes();
    String size = Sizes.text(total) + " resident";
    AreaRow mover = mover();
    if (mover == null) {
      return size;
    }
    String step = Wording.step(before.total().residentBytes(), total);
    return size
        + " ("
        + (step.isEmpty() ? "" : step + "; ")
        + mover.key()
        + " "
        + text(mover)
        + ")";
  }

  /**
   * The area that changed most, or its part if that explains most of it. Null if none changed
   * notably.
   */
  public @Nullable AreaRow mover() {
    AreaRow area = largest(row -> row.kind() == AreaRow.Kind.AREA);
    if (area == null) {
      return null;
    }
    AreaRow part = largest(row -> row.isPortion() && row.area().equals(area.name()));
    return part != null && 2 * magnitude(part) > magnitude(area) ? part : area;
  }

  private @Nullable AreaRow largest(Predicate<AreaRow> among) {
    return rows(after).stream()
        .filter(among)
        .filter(row -> magnitude(row) >= NOTABLE_BYTES)
        .max(Comparator.comparingLong(this::magnitude))
        .orElse(null);
  }

  private @Nullable Long bytes(AreaRow row) {
    Long earlier = resident(row, before);
    Long later = resident(row, after);
    return earlier == null || later == null ? null : later - earlier;
  }

  private static boolean isLowerBound(AreaRow row, Report report) {
    Area area = report.area(row.area());
    return area != null && area.lowerBound("residentBytes") != null;
  }
}
