package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What changed from one report to another; also the JSON of {@code diff}.
 *
 * @param areas every area, the heap's part in use as {@code heap/inUse}, and {@code total}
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
  private static final Figures ABSENT =
      new Figures(
          null,
          null,
          null,
          null,
          null,
          Map.of("residentBytes", Wording.NOT_HELD, "hugeBytes", Wording.NOT_HELD));

  /** One area, before and after. */
  public record AreaChange(String name, Figures before, Figures after) {}

  /** An area's figures in one report. */
  public record Figures(
      @Nullable Long committedBytes,
      @Override @Nullable Long residentBytes,
      @Nullable Long swappedBytes,
      @Override @Nullable Long hugeBytes,
      @Override @Nullable Bounds hugeBytesBounds,
      Map<String, String> unknown)
      implements Backed {}

  /** A value, as text; it is absent on the side whose report does not hold it. */
  public record Setting(String name, @Nullable String before, @Nullable String after) {}

  public static Difference between(Report before, Report after) {
    Map<String, Figures> earlier = figures(before);
    Map<String, Figures> later = figures(after);

    List<AreaChange> areas =
        keys(earlier, later)
            .map(
                name ->
                    new AreaChange(
                        name, earlier.getOrDefault(name, ABSENT), later.getOrDefault(name, ABSENT)))
            .toList();
    return new Difference(
        before.takenAt(),
        after.takenAt(),
        areas,
        changed(Settings.of(before.jvm()), Settings.of(after.jvm())),
        changed(Settings.of(before.host()), Settings.of(after.host())),
        only(after, before),
        only(before, after));
  }

  private static Map<String, Figures> figures(Report report) {
    Map<String, Figures> all = new LinkedHashMap<>();
    for (Area area : report.areas()) {
      all.put(
          area.name(), figures(area, area.committedBytes(), area.swappedBytes(), area.unknown()));
      Portion inUse = area.inUse();
      if (inUse != null) {
        all.put(area.name() + "/inUse", figures(inUse, null, null, inUse.unknown()));
      }
    }
    all.put(
        "total",
        figures(report.total(), null, report.total().swappedBytes(), report.total().unknown()));
    return all;
  }

  private static Figures figures(
      Backed backed,
      @Nullable Long committed,
      @Nullable Long swapped,
      Map<String, String> unknown) {
    Map<String, String> reasons = new LinkedHashMap<>(unknown);
    reasons
        .keySet()
        .retainAll(List.of("committedBytes", "residentBytes", "swappedBytes", "hugeBytes"));
    return new Figures(
        committed,
        backed.residentBytes(),
        swapped,
        backed.hugeBytes(),
        backed.hugeBytesBounds(),
        reasons);
  }

  private static List<Setting> changed(Map<String, String> before, Map<String, String> after) {
    return keys(before, after)
        .filter(name -> !Objects.equals(before.get(name), after.get(name)))
        .map(name -> new Setting(name, before.get(name), after.get(name)))
        .toList();
  }

  private static Stream<String> keys(Map<String, ?> first, Map<String, ?> second) {
    return Stream.concat(first.keySet().stream(), second.keySet().stream()).distinct();
  }

  private static List<Finding> only(Report in, Report other) {
    return in.findings().stream()
        .filter(
            finding ->
                other.findings().stream()
                    .noneMatch(
                        same ->
                            same.id().equals(finding.id())
                                && Objects.equals(same.area(), finding.area())))
        .toList();
  }
}
