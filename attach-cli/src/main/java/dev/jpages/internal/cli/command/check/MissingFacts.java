package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.diagnosis.FindingId;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Report;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A rule is silent where its facts are missing. Each method gives the reason, or else null. */
record MissingFacts(Report report) {
  /** What every rule on the heap's pages needs. */
  @Nullable String ofHeap() {
    Area heap = report.heap();
    if (heap.huge() == null) {
      return Wording.reason(heap, "hugeBytes");
    }
    boolean allHuge = Objects.equals(heap.hugeBytes(), heap.residentBytes());
    return allHuge ? null : report.host().unknown().get("thp");
  }

  @Nullable String of(FindingId finding) {
    if (report.heap().huge() == null) {
      return ofHeap();
    }
    return switch (finding) {
      case SWAPPED -> inexact(Area.HEAP, "swappedBytes");
      case NATIVE_ON_SMALL_PAGES -> inexact(Area.DIRECT_BUFFERS, "residentBytes");
      case STACKS_ON_HUGE_PAGES -> inexact(Area.THREAD_STACKS, "residentBytes");
      case MALLOC_RETAINED -> freedBytes();
      case NEAR_MEMORY_LIMIT -> ofTarget("memoryCgroup");
      case MAP_COUNT_NEAR_LIMIT -> maxMapCount();
      case HUGETLB_POOL_SHORT, HUGETLB_POOL_IDLE, HVO_OFF -> report.host().unknown().get("hugetlb");
      case HUGETLB_CGROUP_LIMIT -> hugetlbCgroup();
      case NUMA_SKEW -> nodes();
      case NOT_ADVISED -> advice();
      default -> ofHeap();
    };
  }

  private @Nullable String inexact(String name, String field) {
    Area area = report.area(name);
    return area == null ? null : area.unknown().getOrDefault(field, area.lowerBound(field));
  }

  private @Nullable String freedBytes() {
    Area area = report.area(Area.NATIVE);
    if (area == null) {
      return Wording.NOT_HELD;
    }
    return area.freedBytes() == null
        ? Wording.reason(area, "freedBytes")
        : area.lowerBound("freedBytes");
  }

  private @Nullable String ofTarget(String field) {
    Placement target = report.host().target();
    return target == null ? report.host().unknown().get("target") : target.unknown().get(field);
  }

  private @Nullable String maxMapCount() {
    Host host = report.host();
    return host.vm() == null ? host.unknown().get("vm") : host.vm().unknown().get("maxMapCount");
  }

  private @Nullable String hugetlbCgroup() {
    Placement target = report.host().target();
    return target != null && target.hugetlbMappedBytes() == 0 ? null : ofTarget("hugetlbCgroup");
  }

  private @Nullable String nodes() {
    Host host = report.host();
    if (host.nodes() == null) {
      return host.unknown().get("nodes");
    }
    return host.nodes().size() < 2 ? null : ofTarget("heapNodeBytes");
  }

  private @Nullable String advice() {
    String sibling = FindingId.NOT_YET_COLLAPSED.toString();
    boolean isOpen = report.findings().stream().anyMatch(finding -> finding.id().equals(sibling));
    return isOpen && report.heap().advice() == null
        ? "the advice was not read; add --evidence smaps"
        : null;
  }
}
