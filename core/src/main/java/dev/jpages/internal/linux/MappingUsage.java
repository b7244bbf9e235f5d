package dev.jpages.internal.linux;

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
