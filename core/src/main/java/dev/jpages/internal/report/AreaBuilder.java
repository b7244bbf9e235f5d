package dev.jpages.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An {@link Area} in the making: set the fields that are known, then call {@link #build}. */
public final class AreaBuilder {
  private final String name;
  public @Nullable List<AddressRange> ranges;
  public @Nullable Long rangeCount;
  public @Nullable Long count;
  public @Nullable Long reservedBytes;
  public @Nullable Long committedBytes;
  public @Nullable Long usedBytes;
  public @Nullable Long heldBytes;
  public @Nullable Long residentBytes;
  public @Nullable Long freedBytes;
  public @Nullable Long swappedBytes;
  public @Nullable Long hugeBytes;
  public @Nullable Bounds hugeBytesBounds;
  public @Nullable Long hugetlbBytes;
  public @Nullable Long midSizeBytes;
  public @Nullable Long blockFillBytes;
  public Area.@Nullable Advice advice;
  public @Nullable String allocator;
  public @Nullable String allocatorVersion;
  public @Nullable Portion inUse;
  public @Nullable List<Portion> parts;
  public Area.@Nullable Unplaced unplaced;
  public @Nullable List<Portion> buffers;
  public @Nullable List<Portion> files;
  public @Nullable Map<String, Area.FlagCount> flags;
  public @Nullable Map<String, Long> folioBytes;
  public @Nullable Map<String, Long> backingBytes;
  public @Nullable Map<String, Long> shareBytes;
  public @Nullable Map<String, Long> cgroupBytes;
  public @Nullable Map<String, Long> nodeBytes;
  public @Nullable PageMap map;
  public final Map<String, String> lowerBounds = new LinkedHashMap<>();
  public final Map<String, String> unknown = new LinkedHashMap<>();

  public AreaBuilder(String name) {
    this.name = name;
  }

  public Area build() {
    return new Area(
        name,
        ranges,
        rangeCount,
        count,
        reservedBytes,
        committedBytes,
        usedBytes,
        heldBytes,
        residentBytes,
        freedBytes,
        swappedBytes,
        hugeBytes,
        hugeBytesBounds,
        hugetlbBytes,
        midSizeBytes,
        blockFillBytes,
        advice,
        allocator,
        allocatorVersion,
        inUse,
        parts,
        unplaced,
        buffers,
        files,
        flags,
        folioBytes,
        backingBytes,
        shareBytes,
        cgroupBytes,
        nodeBytes,
        map,
        lowerBounds.isEmpty() ? null : lowerBounds,
        unknown);
  }
}
