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
 * @param heldBytes what the memory file of the heap holds
 * @param parts named ranges; where they overlap, the earlier one has the pages. The rest is the
 *     part "free" in the heap, and "unnamed" elsewhere.
 * @param freed the ranges that the program has freed, resident or not
 * @param largest the largest buffers, one range each
 * @param lowerBounds why a field of the area is only a lower bound
 * @param unknown why a field of the area cannot be known
 */
public record Claim(
    String name,
    RangeSet ranges,
    @Nullable Long count,
    @Nullable Long reservedBytes,
    @Nullable Long committedBytes,
    @Nullable Long usedBytes,
    @Nullable Long heldBytes,
    @Nullable Map<String, RangeSet> parts,
    @Nullable RangeSet freed,
    @Nullable String allocator,
    @Nullable String allocatorVersion,
    Area.@Nullable Unplaced unplaced,
    List<RangeSet> largest,
    Map<String, String> lowerBounds,
    Map<String, String> unknown) {

  public static Claim of(String name, RangeSet ranges) {
    return new Claim(
        name, ranges, null, null, null, null, null, null, null, null, null, null, List.of(),
        Map.of(), Map.of());
  }

  public static Claim counted(String name, RangeSet ranges, @Nullable Long count) {
    return builder(name, ranges).count(count).build();
  }

  public static Builder builder(String name, RangeSet ranges) {
    return of(name, ranges).toBuilder();
  }

  public Builder toBuilder() {
    return new Builder(this);
  }

  /** Makes a claim, or a changed copy of one. */
  public static final class Builder {
    private final String name;
    private RangeSet ranges;
    private @Nullable Long count;
    private @Nullable Long reservedBytes;
    private @Nullable Long committedBytes;
    private @Nullable Long usedBytes;
    private @Nullable Long heldBytes;
    private @Nullable Map<String, RangeSet> parts;
    private @Nullable RangeSet freed;
    private @Nullable String allocator;
    private @Nullable String allocatorVersion;
    private Area.@Nullable Unplaced unplaced;
    private List<RangeSet> largest;
    private final Map<String, String> lowerBounds;
    private final Map<String, String> unknown;

    private Builder(Claim claim) {
      name = claim.name;
      ranges = claim.ranges;
      count = claim.count;
      reservedBytes = claim.reservedBytes;
      committedBytes = claim.committedBytes;
      usedBytes = claim.usedBytes;
      heldBytes = claim.heldBytes;
      parts = claim.parts;
      freed = claim.freed;
      allocator = claim.allocator;
      allocatorVersion = claim.allocatorVersion;
      unplaced = claim.unplaced;
      largest = claim.largest;
      lowerBounds = new LinkedHashMap<>(claim.lowerBounds);
      unknown = new LinkedHashMap<>(claim.unknown);
    }

    public Builder ranges(RangeSet value) {
      ranges = value;
      return this;
    }

    public Builder count(@Nullable Long value) {
      count = value;
      return this;
    }

    public Builder reservedBytes(@Nullable Long value) {
      reservedBytes = value;
      return this;
    }

    public Builder committedBytes(@Nullable Long value) {
      committedBytes = value;
      return this;
    }

    public Builder usedBytes(@Nullable Long value) {
      usedBytes = value;
      return this;
    }

    public Builder heldBytes(@Nullable Long value) {
      heldBytes = value;
      return this;
    }

    public Builder parts(@Nullable Map<String, RangeSet> value) {
      parts = value;
      return this;
    }

    public Builder freed(@Nullable RangeSet value) {
      freed = value;
      return this;
    }

    public Builder allocator(@Nullable String value) {
      allocator = value;
      return this;
    }

    public Builder allocatorVersion(@Nullable String value) {
      allocatorVersion = value;
      return this;
    }

    public Builder unplaced(Area.@Nullable Unplaced value) {
      unplaced = value;
      return this;
    }

    public Builder largest(List<RangeSet> value) {
      largest = value;
      return this;
    }

    /** The area's figure in this field is only a lower bound. */
    public Builder lowerBound(String field, String reason) {
      lowerBounds.put(field, reason);
      return this;
    }

    public Builder unknown(String field, String reason) {
      unknown.put(field, reason);
      return this;
    }

    public Claim build() {
      return new Claim(
          name,
          ranges,
          count,
          reservedBytes,
          committedBytes,
          usedBytes,
          heldBytes,
          parts,
          freed,
          allocator,
          allocatorVersion,
          unplaced,
          largest,
          new LinkedHashMap<>(lowerBounds),
          new LinkedHashMap<>(unknown));
    }
  }
}
