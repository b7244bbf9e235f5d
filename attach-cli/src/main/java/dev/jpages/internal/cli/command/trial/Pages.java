package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Share;

/** The pages that an arm stands for. */
enum Pages {
  SMALL("small pages"),
  THP("transparent huge pages"),
  HUGETLB("hugetlb pages");

  // The ends of a heap are often on small pages, so a small heap misses 90% honestly.
  private static final double LEAST_OF_A_HUGE_ARM = 0.5;
  private static final double MOST_OF_A_SMALL_ARM = 0.05;

  private final String words;

  Pages(String words) {
    this.words = words;
  }

  /** As in the JVM, the last mention of a flag counts, and THP beats hugetlb. */
  static Pages askedBy(String flags) {
    if (isOn("UseTransparentHugePages", flags)) {
      return THP;
    }
    return isOn("UseLargePages", flags) || isOn("UseHugeTLBFS", flags) ? HUGETLB : SMALL;
  }

  private static boolean isOn(String flag, String flags) {
    return flags.lastIndexOf("-XX:+" + flag) > flags.lastIndexOf("-XX:-" + flag);
  }

  /**
   * The flags that undo what the command itself may ask for. A hugetlb arm gets none: up to JDK 21,
   * UseLargePages does nothing once the THP flag is named, even to turn it off.
   */
  String counterFlags() {
    return this == SMALL ? "-XX:-UseTransparentHugePages -XX:-UseLargePages" : "";
  }

  /** Whether the heap is proven to be on these pages. */
  boolean back(Area heap) {
    Share share = heap.hugeShare();
    if (share == null) {
      return false;
    }
    double hugetlbShare =
        (double) requireNonNullElse(heap.hugetlbBytes(), 0L) / requireNonNull(heap.residentBytes());
    return switch (this) {
      case SMALL -> share.max() <= MOST_OF_A_SMALL_ARM;
      case THP -> share.min() - hugetlbShare >= LEAST_OF_A_HUGE_ARM;
      case HUGETLB -> hugetlbShare >= LEAST_OF_A_HUGE_ARM;
    };
  }

  @Override
  public String toString() {
    return words;
  }
}
