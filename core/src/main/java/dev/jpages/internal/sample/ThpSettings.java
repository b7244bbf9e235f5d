package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Sizes;

/** The host's THP settings that decide what a sample must look for. */
public final class ThpSettings {
  private static final String THP = "/sys/kernel/mm/transparent_hugepage";

  private ThpSettings() {}

  /** Whether memory gets huge pages without asking. */
  public static boolean isAlways(Snapshot snapshot) {
    String modes = snapshot.process().root().readIfPresent(THP + "/enabled");
    return modes != null && modes.contains("[always]");
  }

  /** Whether a folio size between a page and a PMD block is turned on (Linux 6.8). */
  static boolean givesMidSizeFolios(Snapshot snapshot) {
    for (long size = 2 * snapshot.pageSize(); size < snapshot.pmdSize(); size *= 2) {
      String modes =
          snapshot.process().root().readIfPresent(THP + Sizes.directory(size) + "/enabled");
      if (modes != null && !modes.contains("[never]")) {
        return true;
      }
    }
    return false;
  }
}
