package dev.jpages.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Transparent huge pages.
 *
 * @param sizes the folio sizes with a mode of their own (Linux 6.8)
 * @param counters the host's events since boot, by their names in {@code /proc/vmstat}
 */
public record Thp(
    String enabled,
    @Nullable String defrag,
    @Nullable String shmemEnabled,
    @Nullable Long useZeroPage,
    @Nullable Long shrinkUnderused,
    List<Size> sizes,
    Khugepaged khugepaged,
    @Nullable Map<String, Long> counters,
    Map<String, String> unknown) {
  public static final String DIRECTORY = "/sys/kernel/mm/transparent_hugepage";

  /**
   * One folio size. A mode is absent where the kernel has none for this size.
   *
   * @param counters by their names under {@code stats}, for a size that is turned on
   */
  public record Size(
      long bytes,
      @Nullable String enabled,
      @Nullable String shmemEnabled,
      @Nullable Map<String, Long> counters) {}

  /** The thread that collapses small pages in the background. */
  public record Khugepaged(
      @Nullable Long pagesToScan,
      @Nullable Long scanSleepMillis,
      @Nullable Long allocSleepMillis,
      @Nullable Long defrag,
      @Nullable Long maxPtesNone,
      @Nullable Long maxPtesSwap,
      @Nullable Long maxPtesShared,
      @Nullable Long pagesCollapsed,
      @Nullable Long fullScans,
      Map<String, String> unknown) {}

  /** The host's mode for anonymous memory. */
  public ThpMode mode() {
    return ThpMode.of(enabled);
  }

  /** The host's mode for shared memory. */
  public ThpMode shmemMode() {
    return ThpMode.of(shmemEnabled);
  }

  /** A folio size's own mode for anonymous memory; before Linux 6.8, each inherits. */
  public ThpMode ownMode(long bytes) {
    Size size = size(bytes);
    return size == null || size.enabled() == null ? ThpMode.INHERIT : ThpMode.of(size.enabled());
  }

  /** A folio size's own mode for shared memory; before Linux 6.11, each inherits. */
  public ThpMode ownShmemMode(long bytes) {
    Size size = size(bytes);
    return size == null || size.shmemEnabled() == null
        ? ThpMode.INHERIT
        : ThpMode.of(size.shmemEnabled());
  }

  /** The mode that holds for anonymous folios of this size. */
  public ThpMode modeOf(long bytes) {
    return ownMode(bytes) == ThpMode.INHERIT ? mode() : ownMode(bytes);
  }

  private @Nullable Size size(long bytes) {
    for (Size size : sizes) {
      if (size.bytes() == bytes) {
        return size;
      }
    }
    return null;
  }
}
