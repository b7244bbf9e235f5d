package dev.jpages.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The host's huge-page settings and state.
 *
 * @param freeBlocks the buddy allocator's free lists
 * @param swaps absent on a host without swap
 * @param target what holds for the reported process alone; absent without one
 */
public record Host(
    @Nullable String kernel,
    @Nullable Long pageSize,
    @Nullable Long pmdSize,
    @Nullable Memory memory,
    @Nullable Thp thp,
    @Nullable Hugetlb hugetlb,
    @Nullable Mglru mglru,
    @Nullable List<Node> nodes,
    @Nullable List<Zone> freeBlocks,
    @Nullable List<Swap> swaps,
    @Nullable Vm vm,
    @Nullable Placement target,
    Map<String, String> unknown) {

  public Host withTarget(Placement newTarget) {
    return new Host(
        kernel,
        pageSize,
        pmdSize,
        memory,
        thp,
        hugetlb,
        mglru,
        nodes,
        freeBlocks,
        swaps,
        vm,
        newTarget,
        unknown);
  }

  /** From {@code /proc/meminfo}. */
  public record Memory(
      long totalBytes,
      long freeBytes,
      long availableBytes,
      long swapTotalBytes,
      long swapFreeBytes,
      @Nullable Long swapCachedBytes) {}

  /** A swap area. The kernel gives a negative priority to one that was turned on without any. */
  public record Swap(String path, long priority) {}

  /** The multi-generational LRU. While it is on, the ACTIVE page flag loses its old meaning. */
  public record Mglru(
      boolean enabled, String features, @Nullable Long minTtlMillis, Map<String, String> unknown) {}

  /** A NUMA node; {@code cpus} is a list such as "0-3,8". */
  public record Node(long node, String cpus, long totalBytes, long freeBytes) {
    public static final String DIRECTORY = "/sys/devices/system/node";
  }

  /** A zone's free blocks: {@code byOrder[n]} counts those of 2^n pages. */
  public record Zone(long node, String zone, List<Long> byOrder) {}

  /** The sysctls under {@code vm} that bear on huge pages. */
  public record Vm(
      @Nullable Long compactionProactiveness,
      @Nullable Long defragMode,
      @Nullable Long extfragThreshold,
      @Nullable Long minFreeKbytes,
      @Nullable Long maxMapCount,
      @Nullable Long swappiness,
      @Nullable Long zoneReclaimMode,
      Map<String, String> unknown) {}
}
