package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.AreaRow;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What changed from one report to another; also the JSON of {@code diff}.
 *
 * @param areas every area, {@code heap/inUse}, each part such as {@code native/malloc-main}, and
 *     {@code total}
 * @param jvm the version, collector and flags that differ
 * @param host the settings that differ; counters and free memory, which always do, are left out
 */
public record Difference(
    String beforeTakenAt,
    String afterTakenAt,
    List<AreaChange> areas,
    List<Setting> jvm,
    List<Setting> host,
    List<Finding> newFindings,
    List<Finding> goneFindings) {
  /** One area or part, before and after. */
  public record AreaChange(String name, Figures before, Figures after) {}

  /**
   * A value, as text; it is absent on the side whose report does not hold it.
   *
   * @param derived true for a flag that the JVM chose by itself on both sides; otherwise null
   */
  public record Setting(
      String name, @Nullable String before, @Nullable String after, @Nullable Boolean derived) {}

  static Difference between(Report before, Report after) {
    List<AreaChange> areas =
        rows(before, after).stream()
            .map(row -> new AreaChange(row.key(), Figures.of(row, before), Figures.of(row, after)))
            .toList();
    return new Difference(
        before.takenAt(),
        after.takenAt(),
        areas,
        changed(
            before.jvm(),
            after.jvm(),
            name -> DerivedFlags.isDerived(name, before.jvm(), after.jvm())),
        changed(before.host(), after.host(), name -> false),
        only(after, before),
        only(before, after));
  }

  /** The rows of either report, with each part beneath its area and the total last. */
  static List<AreaRow> rows(Report before, Report after) {
    Map<String, AreaRow> byKey = new LinkedHashMap<>();
    Stream.concat(AreaRow.of(after).stream(), AreaRow.of(before).stream())
        .forEach(row -> byKey.putIfAbsent(row.key(), row));
    List<String> areas = byKey.values().stream().map(AreaRow::area).distinct().toList();
    return byKey.values().stream()
        .sorted(
            Comparator.comparing((AreaRow row) -> row.kind() == AreaRow.Kind.TOTAL)
                .thenComparing(row -> areas.indexOf(row.area())))
        .toList();
  }

  private static List<Setting> changed(Record earlier, Record later, Predicate<String> isDerived) {
    Map<String, String> before = Settings.of(earlier);
    Map<String, String> after = Settings.of(later);
    return Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .filter(name -> !Objects.equals(before.get(name), after.get(name)))
        .map(
            name ->
                new Setting(
                    name, before.get(name), after.get(name), isDerived.test(name) ? true : null))
        .toList();
  }

  private static List<Finding> only(Report in, Report other) {
    return in.findings().stream().filter(finding -> !holds(other, finding)).toList();
  }

  private static boolean holds(Report report, Finding finding) {
    return report.findings().stream()
        .anyMatch(
            same -> same.id().equals(finding.id()) && Objects.equals(same.area(), finding.area()));
  }
}
