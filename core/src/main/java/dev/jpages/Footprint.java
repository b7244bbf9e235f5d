package dev.jpages;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.JsonWriter;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How a range or an area of a JVM is backed, in bytes. A figure that was not measured is never
 * zero: its method throws {@link UnavailableException} with the reason. The figures by folio size,
 * kind, share count, cgroup and node come from {@link Pages#census} and need root.
 */
public final class Footprint {
  private final Area area;

  Footprint(Area area) {
    this.area = area;
  }

  /** {@return the bytes that may be accessed; of a heap, those that the collector has committed} */
  public long committedBytes() {
    return known("committedBytes", area.committedBytes());
  }

  /** {@return the bytes in memory, with hugetlb pages and without the shared zero page} */
  public long residentBytes() {
    return known("residentBytes", area.residentBytes());
  }

  /** {@return the bytes in swap} */
  public long swappedBytes() {
    return known("swappedBytes", area.swappedBytes());
  }

  /**
   * Gives the bytes under a PMD-size or larger page-table entry, THP or hugetlb. The kernel counts
   * them per mapping, so for a part of one there may be only {@link #minHugeBytes} and {@link
   * #maxHugeBytes}.
   *
   * @return the exact figure
   */
  public long hugeBytes() {
    return known("hugeBytes", area.hugeBytes());
  }

  /** {@return the least that {@link #hugeBytes} can be} */
  public long minHugeBytes() {
    return known("hugeBytes", area.huge()).min();
  }

  /** {@return the most that {@link #hugeBytes} can be} */
  public long maxHugeBytes() {
    return known("hugeBytes", area.huge()).max();
  }

  /** {@return the share of the resident bytes that is proven huge, from 0 to 1} */
  public double hugeShare() {
    if (residentBytes() == 0) {
      throw new UnavailableException("there is no huge share: nothing is resident");
    }
    return (double) minHugeBytes() / residentBytes();
  }

  /** {@return the part of the huge bytes that is hugetlb} */
  public long hugetlbBytes() {
    return known("hugetlbBytes", area.hugetlbBytes());
  }

  /** {@return the resident bytes by the size of their folio} */
  public Map<Long, Long> folioBytes() {
    return byNumber("folioBytes", area.folioBytes());
  }

  /**
   * Tells the kinds of page apart.
   *
   * @return bytes by kind: "small", "midSize", "pmdFolioOnSmallMappings", "pmdMapped", "hugetlb",
   *     "zeroPage", "hugeZeroPage", and "pmdFolioMappingUnknown" where the huge bytes are not exact
   */
  public Map<String, Long> backingBytes() {
    return Collections.unmodifiableMap(known("backingBytes", area.backingBytes()));
  }

  /** {@return the resident bytes by how often their page is mapped} */
  public Map<Long, Long> shareBytes() {
    return byNumber("shareBytes", area.shareBytes());
  }

  /** {@return the resident bytes by the inode of the cgroup that is charged} */
  public Map<Long, Long> cgroupBytes() {
    return byNumber("cgroupBytes", area.cgroupBytes());
  }

  /** {@return the resident bytes by NUMA node; -1 stands for a node that sysfs does not tell} */
  public Map<Long, Long> nodeBytes() {
    return byNumber("nodeBytes", area.nodeBytes());
  }

  /** {@return the figures as JSON, in the form of a report's area} */
  @Override
  public String toString() {
    return JsonWriter.compact(area);
  }

  private Map<Long, Long> byNumber(String field, @Nullable Map<String, Long> sums) {
    Map<Long, Long> numbered = new TreeMap<>();
    known(field, sums)
        .forEach(
            (key, bytes) -> numbered.put(key.equals("unknown") ? -1 : Long.parseLong(key), bytes));
    return Collections.unmodifiableMap(numbered);
  }

  private <T> T known(String field, @Nullable T value) {
    if (value == null) {
      throw new UnavailableException(
          field
              + " of "
              + area.name()
              + " is unknown: "
              + area.unknown().getOrDefault(field, "only Pages.census() measures it"));
    }
    return value;
  }
}
