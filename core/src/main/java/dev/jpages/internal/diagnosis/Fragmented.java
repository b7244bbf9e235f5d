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

  static boolean holds(Situation jvm) {
    long small = Situation.smallBytes(jvm.heap) - jvm.unadvisedBytes();
    return jvm.lacksAllowedThp()
        && jvm.matters(small)
        && jvm.host.freeBlocks() != null
        && freeBytes(jvm, jvm.pmdSize) < small / 4;
  }

  static void check(Situation jvm, List<Finding> found) {
    if (!holds(jvm)) {
      return;
    }
    Host host = jvm.host;
    String seen =
        jvm.smallHeapText()
            + "; of "
            + Sizes.text(freeBytes(jvm, 0))
            + " free, "
            + Sizes.text(freeBytes(jvm, jvm.pmdSize))
            + " is in blocks of "
            + Sizes.text(jvm.pmdSize)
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
            jvm.severity(),
            Area.HEAP,
            seen,
            "The host has too few free blocks of huge-page size: its memory is in pieces, or in"
                + " use.",
            fix.write(1, "/proc/sys/vm/compact_memory").collapse(jvm, Area.HEAP).text()));
  }

  /** The free memory that the process may use, in blocks of at least this size. */
  private static long freeBytes(Situation jvm, long blockSize) {
    List<Long> allowed = Nodes.allowed(jvm.host);
    long bytes = 0;
    for (Host.Zone zone : requireNonNull(jvm.host.freeBlocks())) {
      // The kernel keeps x86's 16 MiB DMA zone for devices.
      boolean reserved = zone.zone().equals("DMA") && zoneBytes(jvm, zone, 0) <= 16 << 20;
      if (!reserved && (allowed == null || allowed.contains(zone.node()))) {
        bytes += zoneBytes(jvm, zone, blockSize);
      }
    }
    return bytes;
  }

  private static long zoneBytes(Situation jvm, Host.Zone zone, long blockSize) {
    long bytes = 0;
    for (int order = 0; order < zone.byOrder().size(); order++) {
      long size = jvm.pageSize << order;
      bytes += size >= blockSize ? size * zone.byOrder().get(order) : 0;
    }
    return bytes;
  }
}
