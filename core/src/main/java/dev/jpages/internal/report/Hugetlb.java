package dev.jpages.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The pools of explicit huge pages.
 *
 * @param shmGroup the group that may make System V segments of them
 * @param hvoEnabled whether the vmemmap optimisation holds for pages that join a pool from now on
 * @param hvoBytes what that optimisation frees on pools of these sizes
 */
public record Hugetlb(
    @Nullable Long defaultPageSize,
    List<Pool> pools,
    @Nullable List<Mount> mounts,
    @Nullable Long shmGroup,
    @Nullable Boolean hvoEnabled,
    long hvoBytes,
    Map<String, String> unknown) {
  public static final String DIRECTORY = "/sys/kernel/mm/hugepages";

  /**
   * The pool of one page size, counted in pages.
   *
   * @param total the surplus pages included
   * @param demoteSize the size that its pages can be split into; absent for the smallest
   */
  public record Pool(
      long pageSize,
      long total,
      long free,
      long reserved,
      long surplus,
      long overcommit,
      @Nullable Long demoteSize,
      List<NodePool> nodes) {
    /** What a new mapping can have, if the kernel finds the pages that overcommit allows. */
    public long available() {
      return idle() + Math.max(0, overcommit - surplus);
    }

    /** The pages that nobody uses or has reserved. */
    public long idle() {
      return Math.max(0, free - reserved);
    }
  }

  /** One node's part of a pool. The kernel keeps no reservations by node. */
  public record NodePool(long node, long total, long free, long surplus) {}

  /** A hugetlbfs mount. */
  public record Mount(String path, String options) {}

  public @Nullable Pool pool(long pageSize) {
    for (Pool pool : pools) {
      if (pool.pageSize() == pageSize) {
        return pool;
      }
    }
    return null;
  }
}
