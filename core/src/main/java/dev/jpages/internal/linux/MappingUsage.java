package dev.jpages.internal.linux;

import java.util.List;
import java.util.function.Predicate;

/**
 * One entry of {@code smaps}.
 *
 * @param residentBytes Rss plus hugetlb, which the kernel keeps apart
 * @param sharedBytes the part of Rss that is also mapped elsewhere
 * @param pmdMappedBytes anonymous, shared-memory and file pages under PMD entries; no hugetlb
 * @param ksmBytes the part that KSM has merged; 0 before Linux 6.6
 */
public record MappingUsage(
    Mapping mapping,
    long residentBytes,
    long sharedBytes,
    long swappedBytes,
    long pmdMappedBytes,
    long ksmBytes,
    String vmFlags) {

  /** The addresses of the entries that pass the test. */
  public static RangeSet rangesOf(List<MappingUsage> usages, Predicate<MappingUsage> test) {
    RangeSet.Builder found = new RangeSet.Builder();
    for (MappingUsage usage : usages) {
      if (test.test(usage)) {
        found.add(usage.mapping().start(), usage.mapping().end());
      }
    }
    return found.build();
  }

  public boolean isEmpty() {
    return residentBytes + swappedBytes == 0;
  }

  MappingUsage endingAt(long end) {
    return new MappingUsage(
        mapping.endingAt(end),
        residentBytes,
        sharedBytes,
        swappedBytes,
        pmdMappedBytes,
        ksmBytes,
        vmFlags);
  }

  /**
   * Whether {@code VmFlags} has this two-letter flag, such as {@code hg}, {@code nh} or {@code ht}.
   */
  public boolean has(String flag) {
    return (" " + vmFlags + " ").contains(" " + flag + " ");
  }
}
