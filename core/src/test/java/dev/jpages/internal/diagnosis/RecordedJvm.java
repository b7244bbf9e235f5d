package dev.jpages.internal.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.report.Total;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A report on a JDK 17 with a 1 GiB G1 heap, all resident and small, to be varied by a test. */
final class RecordedJvm {
  static final long MIB = 1 << 20;

  final Map<String, Object> flags =
      new HashMap<>(Map.of("UseTransparentHugePages", false, "ReservedCodeCacheSize", 240 * MIB));
  final Map<String, Area> areas = new HashMap<>();
  String gc = "G1";
  long reserved = 1024 * MIB;
  long huge;
  long hugetlb;
  long swapped;
  Bounds bounds;
  Area.Advice advice;
  Portion inUse;

  RecordedJvm on(String flag) {
    flags.put(flag, true);
    return this;
  }

  RecordedJvm area(String name, long residentBytes, long hugeBytes) {
    areas.put(name, area(name, residentBytes, hugeBytes, 0, 0, null, null, null));
    return this;
  }

  List<Finding> findings(RecordedHost host) {
    areas.put(
        Area.HEAP,
        area(
            Area.HEAP,
            1024 * MIB,
            bounds == null ? huge + hugetlb : null,
            hugetlb,
            swapped,
            bounds,
            advice,
            inUse));
    return Diagnosis.of(
        new Report(
            1,
            "",
            new Jvm(42, "Main", "HotSpot", "17.0.15", gc, flags, Map.of()),
            new Source("outside", "cli", List.of(), 1, List.of(), null),
            List.copyOf(areas.values()),
            new Total(1024 * MIB, swapped, huge, null, hugetlb, 0L, Map.of()),
            host.read(),
            List.of()));
  }

  /** The one finding that there is, which must have this id. */
  Finding only(String id, RecordedHost host) {
    List<Finding> findings = findings(host);
    assertThat(findings).extracting(Finding::id).containsExactly(id);
    return findings.get(0);
  }

  private Area area(
      String name,
      long resident,
      Long hugeBytes,
      long hugetlbBytes,
      long swappedBytes,
      Bounds hugeBounds,
      Area.Advice advised,
      Portion used) {
    return new Area(
        name,
        null,
        null,
        100L,
        reserved,
        resident,
        null,
        resident,
        swappedBytes,
        hugeBytes,
        hugeBounds,
        hugetlbBytes,
        advised,
        used,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        Map.of());
  }
}
