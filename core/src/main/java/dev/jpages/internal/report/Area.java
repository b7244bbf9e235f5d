package dev.jpages.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One named part of the address space. Areas do not overlap. {@link AreaBuilder} makes one.
 *
 * @param ranges the first {@link #MAX_RANGES} of {@code rangeCount} ranges
 * @param count the buffers or threads in it
 * @param heldBytes for a heap in a memory file: what the file holds, mapped or not
 * @param freedBytes resident bytes that the program has freed and the allocator keeps
 * @param hugeBytes mapped by a PMD-size or larger entry, {@code hugetlbBytes} included
 * @param midSizeBytes resident on folios larger than a page and smaller than a PMD block
 * @param blockFillBytes how much the resident size would grow if every partly filled PMD block that
 *     can be huge became so
 * @param advice known only where smaps was read
 * @param allocator the malloc that the process uses, such as "glibc"
 * @param parts they add up to the area
 * @param unplaced buffers that the JVM's pool counts and that could not be located
 * @param buffers the largest buffers, on request
 * @param files the largest mapped files, on request
 * @param flags pages by kpageflags bit; this and the four maps that follow are the census
 * @param folioBytes resident bytes by folio size in bytes
 * @param backingBytes bytes by the kind of page and mapping
 * @param shareBytes resident bytes by how often their page is mapped
 * @param cgroupBytes resident bytes by the inode of the cgroup that is charged
 * @param nodeBytes resident bytes by NUMA node
 * @param lowerBounds why a figure is only a lower bound, by the name of its field
 */
public record Area(
    String name,
    @Nullable List<AddressRange> ranges,
    @Nullable Long rangeCount,
    @Nullable Long count,
    @Nullable Long reservedBytes,
    @Nullable Long committedBytes,
    @Nullable Long usedBytes,
    @Nullable Long heldBytes,
    @Override @Nullable Long residentBytes,
    @Nullable Long freedBytes,
    @Nullable Long swappedBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    @Nullable Long hugetlbBytes,
    @Nullable Long midSizeBytes,
    @Nullable Long blockFillBytes,
    @Nullable Advice advice,
    @Nullable String allocator,
    @Nullable String allocatorVersion,
    @Nullable Portion inUse,
    @Nullable List<Portion> parts,
    @Nullable Unplaced unplaced,
    @Nullable List<Portion> buffers,
    @Nullable List<Portion> files,
    @Nullable Map<String, FlagCount> flags,
    @Nullable Map<String, Long> folioBytes,
    @Nullable Map<String, Long> backingBytes,
    @Nullable Map<String, Long> shareBytes,
    @Nullable Map<String, Long> cgroupBytes,
    @Nullable Map<String, Long> nodeBytes,
    @Nullable PageMap map,
    @Nullable Map<String, String> lowerBounds,
    Map<String, String> unknown)
    implements Backed {

  public static final String HEAP = "heap";
  public static final String DIRECT_BUFFERS = "direct-buffers";
  public static final String MAPPED_BUFFERS = "mapped-buffers";
  public static final String CODE_CACHE = "code-cache";
  public static final String METASPACE = "metaspace";
  public static final String GC_TABLES = "gc-tables";
  public static final String THREAD_STACKS = "thread-stacks";
  public static final String FILES = "files";
  public static final String NATIVE = "native";
  public static final List<String> NAMES =
      List.of(
          HEAP,
          DIRECT_BUFFERS,
          MAPPED_BUFFERS,
          CODE_CACHE,
          METASPACE,
          GC_TABLES,
          THREAD_STACKS,
          FILES,
          NATIVE);
  public static final int MAX_RANGES = 32;

  /** The part of the heap that holds no objects. */
  public static final String FREE = "free";

  /** The part of {@code native} that no other part names. */
  public static final String UNNAMED = "unnamed";

  /** The committed bytes by their madvise state: {@code hg}, {@code nh}, or neither. */
  public record Advice(long hugePageBytes, long noHugePageBytes, long noneBytes) {}

  /** What the buffer pool counts beyond the buffers that were located. */
  public record Unplaced(long count, long bytes) {}

  /** In pages: those with the flag, those whose flags could be read, and all. */
  public record FlagCount(long set, long available, long total) {}

  /** Why this field's figure is only a lower bound; null if it is exact or unknown. */
  public @Nullable String lowerBound(String field) {
    return lowerBounds == null ? null : lowerBounds.get(field);
  }

  public @Nullable Portion part(String partName) {
    for (Portion part : parts == null ? List.<Portion>of() : parts) {
      if (partName.equals(part.name())) {
        return part;
      }
    }
    return null;
  }

  /** An area that could not be located: each figure is null for this reason. */
  public static Area unknown(String name, String reason) {
    AreaBuilder area = new AreaBuilder(name);
    for (String field :
        List.of(
            "ranges",
            "reservedBytes",
            "committedBytes",
            "residentBytes",
            "swappedBytes",
            "hugeBytes",
            "hugetlbBytes")) {
      area.unknown.put(field, reason);
    }
    return area.build();
  }
}
