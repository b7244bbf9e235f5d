package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.PageMap;
import dev.jpages.internal.report.Portion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds up the pages of one claim: as a whole, and for each part, buffer and file. */
final class AreaSampler implements PageSink {
  private static final int HEAP_CELLS = 1024;
  private static final int OTHER_CELLS = 256;

  final BackingCounter whole;
  final RangeSet committed;
  final PageMapPainter painter;
  private final Snapshot snapshot;
  private final Claim claim;
  private final boolean isHeap;
  private final Map<String, BackingCounter> parts = new LinkedHashMap<>();
  private final List<BackingCounter> buffers = new ArrayList<>();
  private final @Nullable BackingCounter inUse;
  private final @Nullable BackingCounter freed;
  private final @Nullable FileCounters files;
  private final PageSink details;

  /** The ranges are those that the claim keeps, each page at the address where it is counted. */
  AreaSampler(
      Snapshot snapshot,
      Claim claim,
      RangeSet ranges,
      RangeSet accessible,
      Aliases aliases,
      SampleOptions options) {
    this.snapshot = snapshot;
    this.claim = claim;
    isHeap = claim.name().equals(Area.HEAP);
    committed = ranges.intersect(accessible);
    // Uncommitted address space would crowd out the cells that matter.
    painter = new PageMapPainter(committed, snapshot.pmdSize(), isHeap ? HEAP_CELLS : OTHER_CELLS);
    whole = new BackingCounter(ranges, painter);

    RangeSet named = RangeSet.EMPTY;
    if (claim.parts() != null) {
      for (Map.Entry<String, RangeSet> part : claim.parts().entrySet()) {
        RangeSet own = aliases.canonical(part.getValue()).intersect(ranges).minus(named);
        parts.put(part.getKey(), new BackingCounter(own, null));
        named = named.union(own);
      }
      RangeSet rest = (isHeap ? committed : ranges).minus(named);
      parts.put(isHeap ? Area.FREE : Area.UNNAMED, new BackingCounter(rest, null));
    }
    inUse = isHeap && claim.parts() != null ? new BackingCounter(named, null) : null;
    freed =
        claim.freed() == null ? null : new BackingCounter(claim.freed().intersect(ranges), null);
    for (RangeSet buffer : options.buffers() ? claim.largest() : List.<RangeSet>of()) {
      buffers.add(new BackingCounter(aliases.canonical(buffer), null));
    }
    files = options.files() && holdsFiles(claim.name()) ? new FileCounters(snapshot, ranges) : null;

    List<PageSink> sinks = new ArrayList<>(parts.values());
    sinks.addAll(buffers);
    for (PageSink sink : Arrays.asList(inUse, freed, files)) {
      if (sink != null) {
        sinks.add(sink);
      }
    }
    details = new AllSinks(sinks);
  }

  static boolean holdsFiles(String areaName) {
    return areaName.equals(Area.FILES) || areaName.equals(Area.MAPPED_BUFFERS);
  }

  String name() {
    return claim.name();
  }

  @Override
  public void run(long start, long end, Backing backing) {
    // A listed buffer may lie outside the area, if an earlier area has its pages.
    if (whole.ranges.touches(start, end) || !buffers.isEmpty()) {
      whole.run(start, end, backing);
      details.run(start, end, backing);
    }
  }

  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {
    whole.partlyHuge(pages, least, most);
    details.partlyHuge(pages, least, most);
  }

  /** After the walk: what the claim and the evidence say of the area. */
  AreaBuilder area() {
    RangeSet ranges = whole.ranges;
    AreaBuilder area = new AreaBuilder(claim.name());
    area.ranges = new ArrayList<>();
    for (int i = 0; i < Math.min(ranges.count(), Area.MAX_RANGES); i++) {
      area.ranges.add(AddressRange.of(ranges.start(i), ranges.end(i)));
    }
    area.rangeCount = (long) ranges.count();
    area.count = claim.count();
    area.reservedBytes = Objects.requireNonNullElse(claim.reservedBytes(), ranges.bytes());
    area.committedBytes = Objects.requireNonNullElse(claim.committedBytes(), committed.bytes());
    area.usedBytes = claim.usedBytes();
    area.heldBytes = claim.heldBytes();
    area.allocator = claim.allocator();
    area.allocatorVersion = claim.allocatorVersion();
    area.unplaced = claim.unplaced();
    area.lowerBounds.putAll(claim.lowerBounds());
    String whyIncomplete = claim.lowerBounds().get("residentBytes");
    if (whyIncomplete != null) {
      // What was not located may be huge, or in swap.
      area.lowerBounds.put("hugeBytes", whyIncomplete);
      area.lowerBounds.put("swappedBytes", whyIncomplete);
    }
    area.unknown.putAll(claim.unknown());

    area.residentBytes = whole.resident;
    area.hugeBytes = whole.hugeBytes();
    area.hugeBytesBounds = whole.hugeBounds();
    area.hugetlbBytes = whole.hugetlb;
    area.unknown.putAll(whole.unknown());
    area.freedBytes = freed == null ? null : freed.resident;
    area.inUse = inUse == null ? null : inUse.portion(null, null, null);
    area.parts = parts.isEmpty() ? null : partPortions();
    area.buffers = buffers.isEmpty() ? null : bufferPortions();
    area.files = files == null ? null : files.largest();
    return area;
  }

  /** Call it after the census, which paints the mid-size folios. */
  PageMap draw() {
    List<RangeSet> partRanges = new ArrayList<>();
    if (isHeap && parts.size() <= PageMapPainter.MAX_PARTS) {
      for (BackingCounter part : parts.values()) {
        partRanges.add(part.ranges);
      }
    }
    return painter.draw(partRanges);
  }

  private List<Portion> partPortions() {
    List<Portion> portions = new ArrayList<>();
    for (Map.Entry<String, BackingCounter> part : parts.entrySet()) {
      portions.add(part.getValue().portion(part.getKey(), null, null));
    }
    return portions;
  }

  private List<Portion> bufferPortions() {
    List<Portion> portions = new ArrayList<>();
    for (int i = 0; i < buffers.size(); i++) {
      long start = claim.largest().get(i).start(0);
      Mapping mapping = snapshot.mappingAt(start);
      boolean hasFile = holdsFiles(claim.name()) && mapping != null && mapping.inode() != 0;
      String path = hasFile ? requireNonNull(mapping).path() : null;
      portions.add(buffers.get(i).portion(null, AddressRange.hex(start), path));
    }
    return portions;
  }
}
