package dev.jpages.internal.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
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
  String version = "17.0.15";
  long reserved = 1024 * MIB;
  long resident = 1024 * MIB;
  long huge;
  long hugetlb;
  long swapped;
  Long midSize;
  Long blockFill;
  Long used;
  Bounds bounds;
  Area.Advice advice;
  Portion inUse;

  RecordedJvm on(String flag) {
    flags.put(flag, true);
    return this;
  }

  /** An area of 100 buffers or threads. */
  RecordedJvm area(String name, long residentBytes, long hugeBytes) {
    areas.put(name, measured(name, residentBytes, hugeBytes).build());
    return this;
  }

  RecordedJvm allocator(String name, String release) {
    AreaBuilder area = measured(Area.NATIVE, 20 * MIB, 0);
    area.allocator = name;
    area.allocatorVersion = release;
    areas.put(Area.NATIVE, area.build());
    return this;
  }

  List<Finding> findings(RecordedHost host) {
    return Diagnosis.of(report(host.read()));
  }

  Report report(Host host) {
    AreaBuilder heap = measured(Area.HEAP, resident, huge + hugetlb);
    if (bounds != null) {
      heap.hugeBytes = null;
      heap.hugeBytesBounds = bounds;
    }
    heap.hugetlbBytes = hugetlb;
    heap.swappedBytes = swapped;
    heap.midSizeBytes = midSize;
    heap.blockFillBytes = blockFill;
    heap.usedBytes = used;
    heap.advice = advice;
    heap.inUse = inUse;
    areas.put(Area.HEAP, heap.build());
    return new Report(
        1,
        "",
        new Jvm(42, "Main", "HotSpot", version, gc, flags, Map.of()),
        new Source("outside", "cli", List.of(), 1, List.of(), null),
        List.copyOf(areas.values()),
        new Total(resident, swapped, huge, null, hugetlb, 0L, Map.of()),
        host,
        List.of());
  }

  /** The one finding that there is, which must have this id. */
  Finding only(String id, RecordedHost host) {
    List<Finding> findings = findings(host);
    assertThat(findings).extracting(Finding::id).containsExactly(id);
    return findings.get(0);
  }

  private AreaBuilder measured(String name, long residentBytes, long hugeBytes) {
    AreaBuilder area = new AreaBuilder(name);
    area.count = 100L;
    area.reservedBytes = reserved;
    area.committedBytes = residentBytes;
    area.residentBytes = residentBytes;
    area.hugeBytes = hugeBytes;
    area.hugetlbBytes = 0L;
    area.swappedBytes = 0L;
    return area;
  }
}
