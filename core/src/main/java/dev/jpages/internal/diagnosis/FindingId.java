package dev.jpages.internal.diagnosis;

import java.util.List;
import java.util.Locale;

/** Every finding, with each remedy that it can offer. */
public enum FindingId {
  NOT_REQUESTED(Remedy.THP_FLAG),
  THP_DISABLED(Remedy.THP_MODE),
  THP_DISABLED_FOR_PROCESS(Remedy.WRAPPER, Remedy.REMOVE_CALL),
  SHMEM_THP_DISABLED(Remedy.THP_MODE),
  NOT_ADVISED(Remedy.WHOLE_HEAP, Remedy.COLLAPSE, Remedy.MODE_ALWAYS, Remedy.REMOVE_CALL),
  NOT_YET_COLLAPSED(Remedy.ALLOW_HOLES, Remedy.COLLAPSE, Remedy.RESTART, Remedy.KHUGEPAGED),
  FRAGMENTED(Remedy.COMPACT),
  HEAP_IN_A_FILE(Remedy.MOUNT_OPTION, Remedy.NO_FILE),
  HUGE_PAGE_TOO_LARGE(Remedy.MID_SIZE, Remedy.GROW_POOL),
  CAUSE_UNKNOWN,
  HUGETLB_POOL_SHORT(Remedy.GROW_POOL, Remedy.BOOT, Remedy.RESTART, Remedy.ADD_MEMORY),
  HUGETLB_CGROUP_LIMIT(Remedy.RAISE_LIMIT, Remedy.CONTAINER_LIMIT),
  HUGETLB_POOL_IDLE(Remedy.SHRINK_POOL),
  HVO_OFF(Remedy.SYSCTL, Remedy.BOOT),
  STACKS_ON_HUGE_PAGES(Remedy.THP_MODE),
  NATIVE_ON_SMALL_PAGES(Remedy.GLIBC, Remedy.JEMALLOC, Remedy.COLLAPSE),
  MALLOC_RETAINED(Remedy.TRIM, Remedy.TRIM_INTERVAL, Remedy.JEMALLOC, Remedy.ARENA_MAX),
  NEAR_MEMORY_LIMIT(Remedy.RAISE_LIMIT, Remedy.CONTAINER_LIMIT, Remedy.SMALLER_HEAP),
  SWAPPED(Remedy.SWAP_IN, Remedy.RESTART, Remedy.ADD_MEMORY),
  NUMA_SKEW(Remedy.NUMACTL, Remedy.MIGRATE, Remedy.GROW_POOL),
  MAP_COUNT_NEAR_LIMIT(Remedy.SYSCTL);

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Remedy> remedies;

  FindingId(Remedy... remedies) {
    this.remedies = List.of(remedies);
  }

  public List<Remedy> remedies() {
    return remedies;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
