package dev.jpages.internal.linux;

/**
 * One entry of {@code smaps}.
 *
 * @param residentBytes Rss plus hugetlb, which the kernel keeps apart
 * @param sharedBytes the part of Rss that is also mapped elsewhere
 * @param pmdMappedBytes anonymous, shared-memory and file pages under PMD entries; no hugetlb
 */
public record MappingUsage(
    Mapping mapping,
    long residentBytes,
    long sharedBytes,
    long swappedBytes,
    long pmdMappedBytes,
    String vmFlags) {

  MappingUsage endingAt(long end) {
    return new MappingUsage(
        mapping.endingAt(end), residentBytes, sharedBytes, swappedBytes, pmdMappedBytes, vmFlags);
  }

  /**
   * Whether {@code VmFlags} has this two-letter flag, such as {@code hg}, {@code nh} or {@code ht}.
   */
  public boolean has(String flag) {
    return (" " + vmFlags + " ").contains(" " + flag + " ");
  }
}
