package dev.jpages.internal.cli.shared.format.metrics;

import static dev.jpages.internal.cli.shared.format.metrics.Series.labels;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.TakenAt;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Thp;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which figure of a report is which metric. */
public final class ReportMetrics {
  private ReportMetrics() {}

  /** One JVM and its host, in the text format. */
  public static String render(Report report) {
    Series series = new Series();
    addJvm(series, report);
    addHost(series, report.host());
    return series.text();
  }

  /** A JVM that could not be measured. */
  public static void addFailure(Series series, @Nullable Long pid, @Nullable String main) {
    series.put(Metric.JVM_UP, labels("pid", pid, "main", main), 0);
  }

  public static void addJvm(Series series, Report report) {
    Jvm jvm = report.jvm();
    Labels id = labels("pid", jvm.pid(), "main", jvm.main());
    series.put(Metric.JVM_UP, id, 1);
    series.put(Metric.JVM_INFO, id.merge(description(report)), 1);

    if (jvm.asksFor("UseTransparentHugePages") || jvm.asksFor("UseLargePages")) {
      series.put(Metric.JVM_HUGE_PAGES_REQUESTED, id, 1);
    } else if (jvm.flags().containsKey("UseLargePages")) {
      series.put(Metric.JVM_HUGE_PAGES_REQUESTED, id, 0);
    }
    series.put(Metric.SAMPLE_TIMESTAMP_SECONDS, id, TakenAt.of(report).toEpochMilli() / 1e3);
    series.put(Metric.SAMPLE_DURATION_SECONDS, id, report.source().sampleMillis() / 1e3);
    for (Area area : report.areas()) {
      addArea(series, id.merge(labels("area", area.name())), area);
    }
    Portion inUse = report.heap().inUse();
    if (inUse != null) {
      series.put(Metric.HEAP_IN_USE_RESIDENT_BYTES, id, inUse.residentBytes());
      series.put(Metric.HEAP_IN_USE_HUGE_BYTES, id, inUse.hugeBytes());
    }
    series.put(Metric.PROCESS_RESIDENT_BYTES, id, report.total().residentBytes());
    series.put(Metric.PROCESS_SWAPPED_BYTES, id, report.total().swappedBytes());
    series.put(Metric.PROCESS_HUGE_BYTES, id, report.total().hugeBytes());
    for (Finding finding : report.findings()) {
      series.put(
          Metric.FINDING,
          id.merge(
              labels("id", finding.id(), "severity", finding.severity(), "area", finding.area())),
          1);
    }
  }

  private static Labels description(Report report) {
    Jvm jvm = report.jvm();
    Placement placement = report.host().target();
    Placement.Cgroup cgroup = placement == null ? null : placement.memoryCgroup();
    Area nativeArea = report.area(Area.NATIVE);
    return labels("vm", jvm.vm(), "version", jvm.version(), "gc", jvm.gc())
        .merge(labels("cgroup", cgroup == null ? null : cgroup.path()))
        .merge(labels("allocator", nativeArea == null ? null : nativeArea.allocator()));
  }

  private static void addArea(Series series, Labels id, Area area) {
    series.put(Metric.AREA_COMMITTED_BYTES, id, area.committedBytes());
    series.put(Metric.AREA_RESIDENT_BYTES, id, area.residentBytes());
    series.put(Metric.AREA_SWAPPED_BYTES, id, area.swappedBytes());
    series.put(Metric.AREA_HUGE_BYTES, id, area.hugeBytes());
    series.put(Metric.AREA_HUGETLB_BYTES, id, area.hugetlbBytes());
    series.put(Metric.AREA_MID_SIZE_BYTES, id, area.midSizeBytes());
    series.put(Metric.AREA_HELD_BYTES, id, area.heldBytes());
    series.put(Metric.AREA_FREED_BYTES, id, area.freedBytes());
    for (String field : requireNonNullElse(area.lowerBounds(), Map.<String, String>of()).keySet()) {
      series.put(Metric.AREA_LOWER_BOUND, id.merge(labels("field", field)), 1);
    }
    for (Portion part : requireNonNullElse(area.parts(), List.<Portion>of())) {
      Labels partId = id.merge(labels("part", part.name()));
      series.put(Metric.AREA_PART_RESIDENT_BYTES, partId, part.residentBytes());
      series.put(Metric.AREA_PART_HUGE_BYTES, partId, part.hugeBytes());
    }
    Bounds huge = area.huge();
    if (huge != null) {
      series.put(Metric.AREA_HUGE_MIN_BYTES, id, huge.min());
      series.put(
          Metric.AREA_HUGE_MAX_BYTES, id, area.lowerBound("hugeBytes") == null ? huge.max() : null);
    }
    Share share = area.hugeShare();
    if (share != null && area.hugeBytes() != null) {
      series.put(Metric.AREA_HUGE_RATIO, id, share.min());
    }
  }

  public static void addHost(Series series, Host host) {
    Thp thp = host.thp();
    if (thp != null) {
      Labels modes = labels("enabled", thp.enabled(), "defrag", thp.defrag());
      series.put(Metric.THP_INFO, modes.merge(labels("shmem_enabled", thp.shmemEnabled())), 1);
    }

    for (Hugetlb.Pool pool :
        host.hugetlb() == null ? List.<Hugetlb.Pool>of() : host.hugetlb().pools()) {
      Labels size = labels("page_size", pool.pageSize());
      series.put(Metric.HUGETLB_PAGES, size, pool.total());
      series.put(Metric.HUGETLB_FREE_PAGES, size, pool.free());
      series.put(Metric.HUGETLB_RESERVED_PAGES, size, pool.reserved());
      series.put(Metric.HUGETLB_SURPLUS_PAGES, size, pool.surplus());
      series.put(Metric.HUGETLB_AVAILABLE_PAGES, size, pool.available());
      for (Hugetlb.NodePool node : pool.nodes()) {
        // Not "node", which Kubernetes set-ups give to the machine.
        Labels place = size.merge(labels("numa_node", node.node()));
        series.put(Metric.HUGETLB_NODE_PAGES, place, node.total());
        series.put(Metric.HUGETLB_NODE_FREE_PAGES, place, node.free());
        series.put(Metric.HUGETLB_NODE_SURPLUS_PAGES, place, node.surplus());
      }
    }
  }
}
