package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.text.NumberList;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what the host allows one process. */
final class PlacementReader {

  private final LinuxProcess process;
  private final Host host;
  private final @Nullable List<MountEntry> mounts;
  private final Readings in;

  PlacementReader(LinuxProcess process, Host host, @Nullable List<MountEntry> mounts) {
    this.process = process;
    this.host = host;
    this.mounts = mounts;
    in = new Readings(process.root());
  }

  /** Reads it all; {@code whyNotWalk} is the reason to leave numa_maps alone, if there is one. */
  Placement read(List<Mapping> mappings, RangeSet heap, @Nullable String whyNotWalk)
      throws IOException {
    Fields status = process.status();
    Long thpEnabled = status.number("THP_enabled");
    if (thpEnabled == null) {
      in.unknown.put("thpEnabled", "the kernel tells this from Linux 5.0");
    }
    List<Long> memoryNodes = NumberList.parse(status.text("Mems_allowed_list"));
    if (memoryNodes == null) {
      in.unknown.put("memoryNodes", "this kernel has no cpusets");
    }
    String groups = process.readIfPresent("cgroup");
    Placement.Cgroup memory = cgroup("memory", groups);
    NumaMaps numa = numaMaps(mappings, heap, whyNotWalk);
    if (numa != null && heap.isEmpty()) {
      in.unknown.put("heapNodeBytes", "the heap was not located");
    }
    Map<String, Long> malloc = mallocSettings();
    return new Placement(
        thpEnabled == null ? null : thpEnabled != 0,
        mappings.size(),
        hugetlbMapped(mappings),
        malloc == null ? null : malloc.getOrDefault("glibc.malloc.hugetlb", 0L),
        malloc,
        heapFile(mappings, heap),
        Prerequisites.missingPrograms(process),
        Prerequisites.missingCapabilities(process.root()),
        memory,
        cgroup("hugetlb", groups),
        cpuNodes(status),
        memoryNodes,
        numa == null ? null : numa.policy,
        numa == null ? null : numa.all,
        numa == null || heap.isEmpty() ? null : numa.heap,
        generations(memory),
        in.unknown);
  }

  private Placement.@Nullable Cgroup cgroup(String controller, @Nullable String groups) {
    try {
      if (groups == null) {
        throw new CannotMeasure("the process's cgroup file cannot be read");
      }
      CgroupReader reader = new CgroupReader(process.root(), groups, mounts, controller);
      if (controller.equals("memory")) {
        return reader.memory();
      }
      if (host.hugetlb() == null) {
        throw new CannotMeasure("the hugetlb page sizes are unknown");
      }
      return reader.hugetlb(host.hugetlb().pools());
    } catch (IOException e) {
      in.failed(controller + "Cgroup", e);
      return null;
    }
  }

  private @Nullable List<Long> cpuNodes(Fields status) {
    List<Long> allowed = NumberList.parse(status.text("Cpus_allowed_list"));
    if (allowed == null || host.nodes() == null) {
      in.unknown.put("cpuNodes", "its CPUs or the host's nodes are unknown");
      return null;
    }
    List<Long> nodes = new ArrayList<>();
    for (Host.Node node : host.nodes()) {
      List<Long> cpus = NumberList.parse(node.cpus());
      if (cpus != null && !Collections.disjoint(new HashSet<>(cpus), allowed)) {
        nodes.add(node.node());
      }
    }
    return nodes;
  }

  private @Nullable NumaMaps numaMaps(
      List<Mapping> mappings, RangeSet heap, @Nullable String whyNotWalk) {
    String reason = whyNotWalk;
    if (reason == null) {
      RangeSet.Builder starts = new RangeSet.Builder();
      for (Mapping mapping : mappings) {
        // A neighbour may have merged with the heap's mapping.
        if (mapping.inUserSpace()
            && heap.overlap(mapping.start(), mapping.end()) > mapping.size() / 2) {
          starts.add(mapping.start(), mapping.end());
        }
      }
      try (Lines lines = process.lines("numa_maps")) {
        return new NumaMaps(lines, starts.build());
      } catch (IOException e) {
        reason = CannotMeasure.reason(e);
      }
    }
    for (String field : List.of("memoryPolicy", "nodeBytes", "heapNodeBytes")) {
      in.unknown.put(field, reason);
    }
    return null;
  }

  private @Nullable List<Placement.Generation> generations(Placement.@Nullable Cgroup memory) {
    if (host.mglru() == null || !host.mglru().enabled() || memory == null) {
      in.unknown.put(
          "generations", memory == null ? "its memory cgroup is unknown" : "MGLRU is not on");
      return null;
    }
    try (Lines lines =
        new Lines(new FileInputStream(process.root().path(Generations.FILE).toFile()))) {
      return Generations.of(lines, memory.path(), process.root().pageSize());
    } catch (IOException e) {
      in.failed("generations", e);
      return null;
    }
  }

  private static long hugetlbMapped(List<Mapping> mappings) {
    long bytes = 0;
    for (Mapping mapping : mappings) {
      if (mapping.path().startsWith("/anon_hugepage")) {
        bytes += mapping.size();
      }
    }
    return bytes;
  }

  private @Nullable Map<String, Long> mallocSettings() {
    try {
      return MallocSettings.in(process.read("environ"));
    } catch (IOException e) {
      in.failed("mallocHugetlb", e);
      in.failed("mallocSettings", e);
      return null;
    }
  }

  private Placement.@Nullable HeapFile heapFile(List<Mapping> mappings, RangeSet heap) {
    try {
      return HeapMount.of(process, mappings, heap);
    } catch (IOException e) {
      in.failed("heapFile", e);
      return null;
    }
  }
}
