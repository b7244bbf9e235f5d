package dev.jpages.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the host allows one process, and where it has put its memory.
 *
 * @param thpEnabled false under {@code PR_SET_THP_DISABLE}
 * @param hugetlbMappedBytes its hugetlb mappings, touched or not
 * @param mallocHugetlb the value of the tunable {@code glibc.malloc.hugetlb}; 0 where it is not set
 * @param mallocSettings the allocator's settings in its environment
 * @param heapFile set for a heap in a named file
 * @param missingPrograms programs that a fix would call and that are not installed
 * @param missingCapabilities those that a fix needs, and that even root lacks where jpages ran
 * @param cpuNodes the nodes of the CPUs that it may run on
 * @param memoryNodes the nodes that its cpuset allows
 * @param memoryPolicy that of its largest heap mapping, such as "default" or "bind:1"
 * @param nodeBytes resident bytes by node; memory that is mapped several times counts as often
 * @param heapNodeBytes the same for the mappings of the heap
 * @param generations the MGLRU generations of its memory cgroup
 */
public record Placement(
    @Nullable Boolean thpEnabled,
    long mapCount,
    long hugetlbMappedBytes,
    @Nullable Long mallocHugetlb,
    @Nullable Map<String, Long> mallocSettings,
    @Nullable HeapFile heapFile,
    @Nullable List<String> missingPrograms,
    @Nullable List<String> missingCapabilities,
    @Nullable Cgroup memoryCgroup,
    @Nullable Cgroup hugetlbCgroup,
    @Nullable List<Long> cpuNodes,
    @Nullable List<Long> memoryNodes,
    @Nullable String memoryPolicy,
    @Nullable Map<String, Long> nodeBytes,
    @Nullable Map<String, Long> heapNodeBytes,
    @Nullable List<Generation> generations,
    Map<String, String> unknown) {

  /**
   * The process's group under one controller.
   *
   * @param swappiness the group's own, which only cgroup v1 has
   * @param limits its own and those of its visible ancestors; empty if none is set
   */
  public record Cgroup(
      long version, String path, @Nullable Setting swappiness, List<Limit> limits) {}

  /** A number, and the file where it is set. */
  public record Setting(String file, long value) {}

  /**
   * The mount that holds the heap's file.
   *
   * @param mountPoint absent if only the process's own mount namespace shows it
   */
  public record HeapFile(String fileSystem, @Nullable String mountPoint, String options) {}

  /**
   * One limit, and the use that counts against it.
   *
   * @param file where it is set
   * @param reclaimableBytes the part of the use that the kernel can drop
   * @param pageSize set for a hugetlb limit
   * @param reservedBytes the hugetlb memory that the group has mapped, touched or not (Linux 5.7)
   */
  public record Limit(
      String file,
      long limitBytes,
      long usageBytes,
      @Nullable Long reclaimableBytes,
      @Nullable Long pageSize,
      @Nullable Long reservedBytes) {
    /** Whether it makes {@code mmap} fail, where the other hugetlb limit kills on a page fault. */
    public boolean limitsReservations() {
      return file.indexOf(".rsvd.", file.lastIndexOf('/')) >= 0;
    }

    /** Whether it is cgroup v1's limit on memory and swap together. */
    public boolean includesSwap() {
      return file.endsWith("/memory.memsw.limit_in_bytes");
    }

    /** Whether it is set on an ancestor that no mount shows, and only inherited in this file. */
    public boolean isHidden() {
      return file.endsWith("/memory.stat");
    }

    /** The use without the page cache that the kernel would drop first. */
    public long workingBytes() {
      return Math.max(0, usageBytes - (reclaimableBytes == null ? 0 : reclaimableBytes));
    }

    public long freeBytes() {
      return Math.max(0, limitBytes - workingBytes());
    }
  }

  /** One generation on one node; the highest {@code sequence} is the youngest. */
  public record Generation(
      long node, long sequence, long ageMillis, long anonBytes, long fileBytes) {}
}
