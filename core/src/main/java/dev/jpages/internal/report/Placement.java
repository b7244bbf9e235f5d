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
   * @param limits its own and those of its visible ancestors; empty if none is set
   */
  public record Cgroup(long version, String path, List<Limit> limits) {}

  /**
   * One limit, and the use that counts against it.
   *
   * @param file where it is set
   * @param pageSize set for a hugetlb limit
   * @param reservedBytes the hugetlb memory that the group has mapped, touched or not (Linux 5.7)
   */
  public record Limit(
      String file,
      long limitBytes,
      long usageBytes,
      @Nullable Long pageSize,
      @Nullable Long reservedBytes) {
    /** Whether it makes {@code mmap} fail, where the other hugetlb limit kills on a page fault. */
    public boolean limitsReservations() {
      return file.indexOf(".rsvd.", file.lastIndexOf('/')) >= 0;
    }
  }

  /** One generation on one node; the highest {@code sequence} is the youngest. */
  public record Generation(
      long node, long sequence, long ageMillis, long anonBytes, long fileBytes) {}
}
