package dev.jpages.internal;

import static java.util.Comparator.comparingLong;

import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.text.Sorted;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the files that were mapped as FFM memory segments, as Lucene does. No Cleaner lists them,
 * so they are told by their kind: a shared mapping of a file that is not the JVM's or libc's own.
 */
final class MappedSegments {
  /** The first JDK in which {@code MemorySegment} can map a file. */
  private static final int FIRST_JDK = 14;

  /** Parts of the paths that the JVM and the system's libraries map shared. */
  private static final List<String> NOT_THE_APPLICATIONS =
      List.of(
          "/hsperfdata_",
          "/gconv/gconv-modules.cache",
          "/lib/locale/",
          "/fontconfig/",
          "/nscd/",
          "/sss/mc/");

  private MappedSegments() {}

  /** The claim of the mapped buffers, with the segments added. */
  static Claim addTo(Claim buffers, Layout layout, Snapshot snapshot) {
    if (layout.jvm().feature() < FIRST_JDK) {
      return buffers;
    }
    RangeSet located = RangeSet.EMPTY;
    for (Claim claim : layout.claims()) {
      if (!claim.name().equals(Area.NATIVE)) {
        located = located.union(claim.ranges());
      }
    }
    located = located.widenedTo(snapshot.pageSize());
    List<RangeSet> segments = new ArrayList<>();
    for (Mapping mapping : snapshot.mappings()) {
      if (isTheApplications(mapping)) {
        RangeSet whole = RangeSet.of(mapping.start(), mapping.end());
        RangeSet segment = whole.minus(whole.intersect(located));
        if (!segment.isEmpty()) {
          segments.add(segment);
        }
      }
    }
    return segments.isEmpty() ? buffers : with(buffers, segments);
  }

  private static boolean isTheApplications(Mapping mapping) {
    String path = mapping.path();
    boolean isDevice = path.startsWith("/dev/") && !path.startsWith("/dev/shm/");
    if (!mapping.shared() || !mapping.isFile() || isDevice || mapping.isNamed("lib/modules")) {
      return false;
    }
    for (String part : NOT_THE_APPLICATIONS) {
      if (path.contains(part)) {
        return false;
      }
    }
    return true;
  }

  private static Claim with(Claim buffers, List<RangeSet> segments) {
    RangeSet.Builder all = new RangeSet.Builder();
    for (RangeSet segment : segments) {
      all.addAll(segment);
    }
    RangeSet added = all.build();
    Claim.Builder claim =
        buffers.toBuilder()
            .ranges(buffers.ranges().union(added))
            .largest(largest(buffers.largest(), segments));
    if (buffers.count() != null) {
      claim.count(buffers.count() + segments.size());
    }
    if (buffers.reservedBytes() != null) {
      claim.reservedBytes(buffers.reservedBytes() + added.bytes());
    }
    // The JVM's pool counts segments too. The kernel merges neighbours, so one mapping may be many.
    Area.Unplaced unplaced = buffers.unplaced();
    if (unplaced != null) {
      long bytes = Math.max(0, unplaced.bytes() - added.bytes());
      long count = bytes == 0 ? 0 : Math.max(1, unplaced.count() - segments.size());
      claim.unplaced(new Area.Unplaced(count, bytes));
    }
    return claim.build();
  }

  private static List<RangeSet> largest(List<RangeSet> buffers, List<RangeSet> segments) {
    List<RangeSet> all = new ArrayList<>(buffers);
    all.addAll(segments);
    List<RangeSet> sorted = Sorted.by(all, comparingLong(buffer -> -buffer.bytes()));
    return sorted.subList(0, Math.min(sorted.size(), Buffers.LISTED));
  }
}
