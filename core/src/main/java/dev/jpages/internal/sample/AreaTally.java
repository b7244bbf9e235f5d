package dev.jpages.internal.sample;

import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Portion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tallies of one claim, and the {@link Area} that they make. */
final class AreaTally {
  private static final String FREE = "free";

  final Tally whole;
  private final Claim claim;
  private final RangeSet committed;
  private final Cells cells;
  private final @Nullable Tally inUse;
  private final Map<String, Tally> parts = new LinkedHashMap<>();
  private final List<Tally> buffers = new ArrayList<>();

  AreaTally(
      Claim claim,
      RangeSet ranges,
      RangeSet accessible,
      Aliases aliases,
      long pmdSize,
      boolean listBuffers) {
    this.claim = claim;
    committed = ranges.intersect(accessible);
    // Uncommitted address space would crowd out the cells that matter.
    cells = new Cells(committed, pmdSize, claim.name().equals(Area.HEAP) ? 1024 : 256);
    whole = new Tally(ranges, cells);
    Map<String, RangeSet> claimed = claim.parts();
    RangeSet used = RangeSet.EMPTY;
    if (claimed != null) {
      for (Map.Entry<String, RangeSet> part : claimed.entrySet()) {
        RangeSet own = aliases.canonical(part.getValue()).intersect(ranges).minus(used);
        parts.put(part.getKey(), new Tally(own, null));
        used = used.union(own);
      }
      parts.put(FREE, new Tally(committed.minus(used), null));
    }
    inUse = claimed == null ? null : new Tally(used, null);
    if (listBuffers) {
      for (RangeSet buffer : claim.largest()) {
        buffers.add(new Tally(aliases.canonical(buffer), null));
      }
    }
  }

  void addTo(List<Tally> tallies) {
    tallies.add(whole);
    tallies.addAll(parts.values());
    tallies.addAll(buffers);
    if (inUse != null) {
      tallies.add(inUse);
    }
  }

  Area area(AddressSpace space, Aliases aliases, SampleOptions options, RangeSet swappableShmem)
      throws IOException {
    Map<String, String> unknown = new LinkedHashMap<>(claim.unknown());
    unknown.putAll(whole.unknown());
    Census census = null;
    String noCensus = options.census() ? space.obstacle(Evidence.KPAGEFLAGS) : null;
    if (noCensus != null) {
      for (String field : Census.FIELDS) {
        unknown.put(field, noCensus);
      }
    } else if (options.census()) {
      census = new Census(space, aliases.observable(whole.ranges), cells);
      if (census.cgroupBytes() == null) {
        unknown.put("cgroupBytes", "this kernel has no /proc/kpagecgroup");
      }
    }
    Long swapped = swapped(space, swappableShmem);
    if (swapped == null) {
      unknown.put(
          "swappedBytes",
          space.hasReadSmaps()
              ? "the kernel counts swapped shared memory per mapping, and this is a part of one"
              : "swapped shared memory shows only in smaps; use --evidence smaps");
    }
    List<AddressRange> listed = new ArrayList<>();
    RangeSet ranges = whole.ranges;
    for (int i = 0; i < Math.min(ranges.count(), Area.MAX_RANGES); i++) {
      listed.add(AddressRange.of(ranges.start(i), ranges.end(i)));
    }
    List<Portion> portions = new ArrayList<>();
    List<RangeSet> partRanges = new ArrayList<>();
    for (Map.Entry<String, Tally> part : parts.entrySet()) {
      portions.add(part.getValue().portion(part.getKey(), null));
      partRanges.add(part.getValue().ranges);
    }
    List<Portion> largest = new ArrayList<>();
    for (int i = 0; i < buffers.size(); i++) {
      largest.add(buffers.get(i).portion(null, AddressRange.hex(claim.largest().get(i).start(0))));
    }
    return new Area(
        claim.name(),
        listed,
        (long) ranges.count(),
        claim.count(),
        claim.reservedBytes() == null ? Long.valueOf(ranges.bytes()) : claim.reservedBytes(),
        claim.committedBytes() == null ? Long.valueOf(committed.bytes()) : claim.committedBytes(),
        claim.usedBytes(),
        whole.resident,
        swapped,
        whole.hugeBytes(),
        whole.hugeBounds(),
        whole.hugetlb,
        space.hasReadSmaps() ? advice(space) : null,
        inUse == null ? null : inUse.portion(null, null),
        inUse == null ? null : portions,
        claim.unplaced(),
        largest.isEmpty() ? null : largest,
        census == null ? null : census.flags(),
        census == null ? null : census.folioBytes(),
        census == null ? null : census.backingBytes(whole),
        census == null ? null : census.shareBytes(),
        census == null ? null : census.cgroupBytes(),
        census == null ? null : census.nodeBytes(),
        cells.draw(partRanges),
        unknown);
  }

  private @Nullable Long swapped(AddressSpace space, RangeSet swappableShmem) throws IOException {
    RangeSet shmem = whole.ranges.intersect(swappableShmem);
    if (shmem.isEmpty() || whole.resident == whole.ranges.bytes()) {
      return whole.swapped;
    }
    if (!space.hasReadSmaps()) {
      return null;
    }
    long swapped = whole.swapped;
    for (MappingUsage usage : space.smaps()) {
      long inside = shmem.overlap(usage.mapping().start(), usage.mapping().end());
      if (inside == usage.mapping().size()) {
        swapped += usage.swappedBytes();
      } else if (inside > 0 && usage.swappedBytes() > 0) {
        return null;
      }
    }
    return swapped;
  }

  private Area.Advice advice(AddressSpace space) throws IOException {
    long huge = committed.intersect(space.where(usage -> usage.has("hg"))).bytes();
    long refused = committed.intersect(space.where(usage -> usage.has("nh"))).bytes();
    return new Area.Advice(huge, refused, committed.bytes() - huge - refused);
  }
}
