package dev.jpages.internal.diagnosis;

import java.util.Locale;

/** The name of one way to fix a finding. Reports give it under {@code alternatives}. */
public enum Remedy {
  THP_FLAG,
  THP_MODE,
  MODE_ALWAYS,
  MID_SIZE,
  WRAPPER,
  REMOVE_CALL,
  WHOLE_HEAP,
  COLLAPSE,
  COMPACT,
  KHUGEPAGED,
  ALLOW_HOLES,
  MOUNT_OPTION,
  NO_FILE,
  GROW_POOL,
  SHRINK_POOL,
  RAISE_LIMIT,
  CONTAINER_LIMIT,
  SMALLER_HEAP,
  SWAP_IN,
  SYSCTL,
  GLIBC,
  JEMALLOC,
  TRIM,
  TRIM_INTERVAL,
  ARENA_MAX,
  NUMACTL,
  MIGRATE,
  RESTART,
  BOOT,
  ADD_MEMORY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
