package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An area's addresses and what its locator knows of it.
 *
 * @param reservedBytes null for the size of the ranges
 * @param committedBytes null for what is mapped accessibly in the ranges
 * @param parts the ranges that hold objects, by the collector's term for them
 * @param largest the largest buffers, one range each
 * @param unknown why a field of the area cannot be known
 */
public record Claim(
    String name,
    RangeSet ranges,
    @Nullable Long count,
    @Nullable Long reservedBytes,
    @Nullable Long committedBytes,
    @Nullable Long usedBytes,
    @Nullable Map<String, RangeSet> parts,
    Area.@Nullable Unplaced unplaced,
    List<RangeSet> largest,
    Map<String, String> unknown) {

  public static Claim of(String name, RangeSet ranges) {
    return counted(name, ranges, null);
  }

  public static Claim counted(String name, RangeSet ranges, @Nullable Long count) {
    return new Claim(name, ranges, count, null, null, null, null, null, List.of(), Map.of());
  }

  public Claim withUsage(long committed, long used) {
    Map<String, String> stillUnknown = new LinkedHashMap<>(unknown);
    stillUnknown.remove("usedBytes");
    return new Claim(
        name,
        ranges,
        count,
        reservedBytes,
        committed,
        used,
        parts,
        unplaced,
        largest,
        stillUnknown);
  }
}
