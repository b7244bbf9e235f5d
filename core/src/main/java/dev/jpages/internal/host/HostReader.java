package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@link Host} part of a report. What is hidden or missing is unknown, with the reason.
 */
public final class HostReader {
  private static final String MGLRU = "/sys/kernel/mm/lru_gen";

  private HostReader() {}

  /** The host alone. */
  public static Host read(SystemRoot root) throws IOException {
    return read(root, MountEntry.read(root));
  }

  /**
   * The host as one process sees it.
   *
   * @param cheapToWalk whether numa_maps may be read without holding the process up
   */
  public static Host read(LinuxProcess process, boolean cheapToWalk) throws IOException {
    return read(process, process.maps(), RangeSet.EMPTY, cheapToWalk, false);
  }

  /**
   * The host as a JVM with this heap sees it.
   *
   * @param mustWalk whether to read numa_maps whatever it costs, and on a host with one node too
   */
  public static Host read(
      LinuxProcess process,
      List<Mapping> mappings,
      RangeSet heap,
      boolean cheapToWalk,
      boolean mustWalk)
      throws IOException {
    List<MountEntry> mounts = MountEntry.read(process.root());
    Host host = read(process.root(), mounts);
    String whyNotWalk = null;
    if (!mustWalk && (host.nodes() == null || host.nodes().size() < 2)) {
      whyNotWalk =
          "this host shows no second NUMA node, so numa_maps was not read; --evidence smaps reads"
              + " it";
    } else if (!mustWalk && !cheapToWalk) {
      whyNotWalk = "numa_maps would hold the process up; --evidence smaps reads it";
    }
    return host.withTarget(
        new PlacementReader(process, host, mounts).read(mappings, heap, whyNotWalk));
  }

  private static Host read(SystemRoot root, @Nullable List<MountEntry> mounts) throws IOException {
    Readings in = new Readings(root);
    String text = in.text("memory", "/proc/meminfo");
    Fields meminfo = Fields.parse(text == null ? "" : text);
    Thp thp = null;
    try {
      thp = ThpReader.read(root);
    } catch (IOException e) {
      in.failed("thp", e);
    }
    List<Host.Node> nodes = null;
    try {
      nodes = NodeReader.nodes(root);
    } catch (IOException e) {
      in.failed("nodes", e);
    }
    Hugetlb hugetlb = null;
    try {
      hugetlb = HugetlbReader.read(root, meminfo, nodes == null ? List.of() : nodes, mounts);
    } catch (IOException e) {
      in.failed("hugetlb", e);
    }
    List<Host.Zone> zones = null;
    try {
      zones = NodeReader.zones(root.read("/proc/buddyinfo"));
    } catch (IOException e) {
      in.failed("freeBlocks", e);
    }
    return new Host(
        in.text("kernel", "/proc/sys/kernel/osrelease"),
        root.pageSize(),
        root.pmdSize(),
        memory(meminfo, in),
        thp,
        hugetlb,
        mglru(root, in),
        nodes,
        zones,
        swaps(meminfo, in),
        vm(root),
        null,
        in.unknown);
  }

  private static Host.@Nullable Memory memory(Fields meminfo, Readings in) {
    Long total = meminfo.bytes("MemTotal");
    Long free = meminfo.bytes("MemFree");
    Long available = meminfo.bytes("MemAvailable");
    Long swap = meminfo.bytes("SwapTotal");
    Long swapFree = meminfo.bytes("SwapFree");
    if (total == null || free == null || available == null || swap == null || swapFree == null) {
      in.unknown.putIfAbsent("memory", "/proc/meminfo lacks a line");
      return null;
    }
    return new Host.Memory(total, free, available, swap, swapFree, meminfo.bytes("SwapCached"));
  }

  private static @Nullable List<Host.Swap> swaps(Fields meminfo, Readings in) {
    Long total = meminfo.bytes("SwapTotal");
    String table = total == null || total == 0 ? null : in.text("swaps", "/proc/swaps");
    if (table == null) {
      return null;
    }
    List<Host.Swap> swaps = new ArrayList<>();
    try {
      for (String line : NumberList.split(table, '\n')) {
        List<String> words = Fields.splitWords(line);
        if (line.startsWith("/")) {
          long priority = Readings.parse(words.get(words.size() - 1), "/proc/swaps");
          swaps.add(new Host.Swap(MountEntry.unescape(words.get(0)), priority));
        }
      }
    } catch (CannotMeasure e) {
      in.failed("swaps", e);
      return null;
    }
    return swaps;
  }

  private static Host.@Nullable Mglru mglru(SystemRoot root, Readings host) {
    String features = host.text("mglru", MGLRU + "/enabled");
    if (features == null) {
      return null;
    }
    Readings in = new Readings(root);
    // A mask such as 0x0007, whose lowest bit is the main switch.
    boolean enabled =
        !features.isEmpty() && Character.digit(features.charAt(features.length() - 1), 16) % 2 == 1;
    return new Host.Mglru(
        enabled, features, in.number("minTtlMillis", MGLRU + "/min_ttl_ms"), in.unknown);
  }

  private static Host.Vm vm(SystemRoot root) {
    Readings in = new Readings(root);
    String at = "/proc/sys/vm/";
    return new Host.Vm(
        in.number("compactionProactiveness", at + "compaction_proactiveness"),
        in.number("defragMode", at + "defrag_mode"),
        in.number("extfragThreshold", at + "extfrag_threshold"),
        in.number("minFreeKbytes", at + "min_free_kbytes"),
        in.number("maxMapCount", at + "max_map_count"),
        in.number("swappiness", at + "swappiness"),
        in.number("zoneReclaimMode", at + "zone_reclaim_mode"),
        in.unknown);
  }
}
