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
        situation.smallHeapText()
            + "; of "
            + Sizes.text(freeBytes(situation, 0))
            + " free, "
            + Sizes.text(freeBytes(situation, situation.pmdSize))
            + " is in blocks of "
            + Sizes.text(situation.pmdSize)
            + " or more";
    Fix fix = new Fix();
    String defrag = host.thp() == null ? null : host.thp().defrag();
    if (defrag != null) {
      seen += "; defrag is \"" + defrag + "\"";
      if (defrag.equals("never") || defrag.equals("defer")) {
        fix.write("defer+madvise", Thp.DIRECTORY + "/defrag");
      }
    }
    Long proactiveness = host.vm() == null ? null : host.vm().compactionProactiveness();
    if (proactiveness != null) {
      seen += "; compaction_proactiveness is " + proactiveness;
      if (proactiveness < 20) {
        fix.write(20, "/proc/sys/vm/compaction_proactiveness");
      }
    }
    found.add(
        new Finding(
            "fragmented",
            situation.severity(),
            Area.HEAP,
            seen,
            "The host has too few free blocks of huge-page size: its memory is in pieces, or in"
                + " use.",
            fix.write(1, "/proc/sys/vm/compact_memory").collapse(situation, Area.HEAP).text()));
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
