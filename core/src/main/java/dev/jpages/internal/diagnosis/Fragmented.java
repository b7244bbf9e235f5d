package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** The heap may have huge pages, and the host has next to no free blocks of that size. */
final class Fragmented {
  private static final long DEFAULT_PROACTIVENESS = 20;

  private Fragmented() {}

  static boolean holds(Situation situation) {
    long small = Situation.smallBytes(situation.heap) - situation.unadvisedBytes();
    return situation.lacksAllowedThp()
        && situation.matters(small)
        && situation.host.freeBlocks() != null
        && freeBytes(situation, situation.pmdSize) < small / 4;
  }

  static void check(Situation situation, List<Finding> found) {
    if (!holds(situation)) {
      return;
    }
    Host host = situation.host;
    String seen =
        HeapText.of(situation)
            + "; of "
            + Sizes.text(freeBytes(situation, 0))
            + " free, "
            + Sizes.text(freeBytes(situation, situation.pmdSize))
            + " is in blocks of "
            + Sizes.text(situation.pmdSize)
            + " or more";
    Fix fix = situation.newFix();
    Steps steps = situation.limits.makeRoom(ThpCost.growth(situation, List.of(Area.HEAP)));
    Thp thp = host.thp();
    if (thp != null && thp.defrag() != null) {
      seen += "; defrag is \"" + thp.defrag() + "\"";
      if (ThpCost.neverWaits(thp)) {
        steps.write("defer+madvise", Thp.DIRECTORY + "/defrag");
        fix.costs("With defer+madvise, a first touch of advised memory may stall for compaction.");
      }
    }
    Long proactiveness = host.vm() == null ? null : host.vm().compactionProactiveness();
    if (proactiveness != null) {
      seen += "; compaction_proactiveness is " + proactiveness;
      if (proactiveness < DEFAULT_PROACTIVENESS) {
        steps.write(DEFAULT_PROACTIVENESS, "/proc/sys/vm/compaction_proactiveness");
      }
    }
    steps.write(1, "/proc/sys/vm/compact_memory");
    fix.costs("Compaction takes CPU, and holds up the processes whose pages it moves.");
    fix.costs(ThpCost.ofFilling(situation, List.of(Area.HEAP)));
    fix.offer(
        Remedy.COMPACT,
        Collapse.isPossible(situation, Area.HEAP)
            ? steps.then(Collapse.steps(situation, Area.HEAP, fix))
            : steps.restart());
    found.add(
        fix.of(
            FindingId.FRAGMENTED,
            situation.severity(),
            Area.HEAP,
            seen,
            "The host has too few free blocks of huge-page size: its memory is in pieces, or in"
                + " use."));
  }

  /** The free memory that the process may use, in blocks of at least this size. */
  private static long freeBytes(Situation situation, long blockSize) {
    List<Long> allowed = Nodes.allowed(situation.host);
    long bytes = 0;
    for (Host.Zone zone : requireNonNull(situation.host.freeBlocks())) {
      // The kernel keeps x86's 16 MiB DMA zone for devices.
      boolean reserved = zone.zone().equals("DMA") && zoneBytes(situation, zone, 0) <= 16 << 20;
      if (!reserved && (allowed == null || allowed.contains(zone.node()))) {
        bytes += zoneBytes(situation, zone, blockSize);
      }
    }
    return bytes;
  }

  private static long zoneBytes(Situation situation, Host.Zone zone, long blockSize) {
    long bytes = 0;
    for (int order = 0; order < zone.byOrder().size(); order++) {
      long size = situation.pageSize << order;
      bytes += size >= blockSize ? size * zone.byOrder().get(order) : 0;
    }
    return bytes;
  }
}
