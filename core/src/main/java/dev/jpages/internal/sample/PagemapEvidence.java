package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Folios;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The evidence where there is no {@code PAGEMAP_SCAN}. pagemap tells which pages are present, and
 * so which slots could be huge; kpageflags, if readable, narrows these to PMD-size folios. Neither
 * shows the size of the page-table entry, so smaps has the last word on each mapping.
 */
final class PagemapEvidence {
  private final AddressSpace space;
  private final PageSink sink;
  private final @Nullable FrameFile kpageflags;
  private final long[] entries = new long[Pagemap.BATCH];
  private final long[] frames = new long[Pagemap.BATCH];
  private final long[] flags = new long[Pagemap.BATCH];
  private final boolean smapsMisses;
  private @Nullable Folios folios;
  private int usageIndex;

  // The state of the mapping that is being walked.
  private RangeSet.Builder candidates = new RangeSet.Builder();
  private boolean hugetlb;
  private long sharedPagesLeft;
  private long resident;
  private long runStart;
  private long runEnd;
  private @Nullable Backing runBacking;

  PagemapEvidence(AddressSpace space, @Nullable FrameFile kpageflags, PageSink sink) {
    this.space = space;
    this.kpageflags = kpageflags;
    this.sink = sink;
    smapsMisses = space.process.root().smapsMissesHugePages();
  }

  void walk(long from, long to) throws IOException {
    List<Mapping> mappings = space.mappings;
    if (kpageflags == null) {
      mappings = new ArrayList<>();
      for (MappingUsage usage : space.smaps()) {
        if (usage.residentBytes() + usage.swappedBytes() > 0
            || (smapsMisses && !AddressSpace.isSurelyEmpty(usage))) {
          mappings.add(usage.mapping());
        }
      }
    }
    // Whole mappings, since that is what smaps has totals for.
    RangeSet touched = RangeSet.of(mappings, m -> m.start() < to && m.end() > from);
    RangeSet populated = kpageflags == null ? touched : space.populated(touched);
    for (Mapping mapping : mappings) {
      if (mapping.inUserSpace() && populated.overlap(mapping.start(), mapping.end()) > 0) {
        walk(mapping, populated.intersect(RangeSet.of(mapping.start(), mapping.end())));
      }
    }
  }

  private void walk(Mapping mapping, RangeSet populated) throws IOException {
    candidates = new RangeSet.Builder();
    resident = 0;
    hugetlb = space.hugetlb().contains(mapping.start());
    MappingUsage usage = kpageflags == null ? usageAt(mapping.start()) : null;
    sharedPagesLeft =
        usage == null || mapping.inode() != 0
            ? Long.MAX_VALUE
            : usage.sharedBytes() / space.pageSize;
    long batchBytes = Pagemap.BATCH * space.pageSize;
    for (int i = 0; i < populated.count(); i++) {
      for (long start = populated.start(i); start < populated.end(i); ) {
        long end = Math.min(populated.end(i), (start & -batchBytes) + batchBytes);
        batch(start, (int) ((end - start) / space.pageSize));
        start = end;
      }
    }
    page(0, 0, null);
    settle(candidates.build());
  }

  private void batch(long start, int count) throws IOException {
    space.pagemap().read(start, entries, count);
    if (kpageflags != null) {
      // Only a page that is not exclusive can be the zero page.
      for (int i = 0; i < count; i++) {
        frames[i] = (entries[i] & Pagemap.EXCLUSIVE) == 0 ? Pagemap.frame(entries[i]) : 0;
      }
      kpageflags.read(frames, flags, count);
    }
    boolean maySwap = space.maySwap();
    long pageSize = space.pageSize;
    for (int i = 0; i < count; ) {
      long entry = entries[i];
      boolean inMemory = isResident(i);
      int next = i + 1;
      if (inMemory) {
        while (next < count && isResident(next)) {
          next++;
        }
      } else {
        while (next < count && entries[next] == entry && !Pagemap.isPresent(entry)) {
          next++;
        }
      }
      page(
          start + i * pageSize,
          start + next * pageSize,
          inMemory
              ? (hugetlb ? Backing.HUGETLB : Backing.SMALL)
              : maySwap && Pagemap.isSwapped(entry) ? Backing.SWAPPED : null);
      i = next;
    }
  }

  private boolean isResident(int index) {
    long entry = entries[index];
    if (entry >= 0 || (entry & Pagemap.EXCLUSIVE) != 0 || hugetlb) {
      return entry < 0;
    }
    if (kpageflags != null) {
      return flags[index] == FrameFile.UNAVAILABLE || (flags[index] & KernelFlags.ZERO_PAGE) == 0;
    }
    // Without frames the zero page looks like a page shared by fork or KSM; smaps says how many of
    // those there are.
    return sharedPagesLeft-- > 0;
  }

  /** Joins runs across batches, and sets aside the whole slots of each resident one. */
  private void page(long start, long end, @Nullable Backing backing) throws IOException {
    if (backing == runBacking && start == runEnd) {
      runEnd = end;
      return;
    }
    if (runBacking == Backing.SMALL) {
      resident += runEnd - runStart;
      long pmd = space.pmdSize;
      for (long slot = (runStart + pmd - 1) & -pmd; slot + pmd <= runEnd; slot += pmd) {
        if (mayBeHuge(slot)) {
          if (slot > runStart) {
            sink.run(runStart, slot, Backing.SMALL);
          }
          candidates.add(slot, slot + pmd);
          runStart = slot + pmd;
        }
      }
    }
    if (runBacking != null && runEnd > runStart) {
      sink.run(runStart, runEnd, runBacking);
    }
    runStart = start;
    runEnd = end;
    runBacking = backing;
  }

  private boolean mayBeHuge(long slot) throws IOException {
    if (kpageflags == null) {
      return true;
    }
    long slotPages = space.pmdSize / space.pageSize;
    long[] frame = new long[1];
    space.pagemap().read(slot, frame, 1);
    frame[0] = Pagemap.frame(frame[0]);
    if (frame[0] == 0 || frame[0] % slotPages != 0) {
      return false;
    }
    if (folios == null) {
      folios = new Folios(kpageflags);
    }
    return folios.isAtLeast(frame[0], slotPages);
  }

  private void settle(RangeSet slots) throws IOException {
    // smaps may have been read later than maps, so its mappings need not be the walked one.
    for (RangeSet left = slots; !left.isEmpty(); ) {
      MappingUsage usage = usageAt(left.start(0));
      RangeSet inside =
          usage == null ? left : left.intersect(RangeSet.of(0, usage.mapping().end()));
      left = left.minus(inside);
      long least = usage == null ? 0 : usage.pmdMappedBytes();
      long most = usage == null ? inside.bytes() : least;
      if (usage != null && smapsMisses && resident > usage.residentBytes()) {
        // What pagemap has and smaps lacks is huge, unless an odd amount shows that the mapping
        // grew.
        long missed = resident - usage.residentBytes();
        most += missed & -space.pmdSize;
        least = missed % space.pmdSize == 0 ? most : least;
      }
      if (most == 0 || least >= inside.bytes()) {
        for (int i = 0; i < inside.count(); i++) {
          sink.run(inside.start(i), inside.end(i), most == 0 ? Backing.SMALL : Backing.HUGE);
        }
      } else {
        sink.partlyHuge(inside, least, most);
      }
    }
  }

  private @Nullable MappingUsage usageAt(long address) throws IOException {
    List<MappingUsage> usages = space.smaps();
    for (; usageIndex < usages.size(); usageIndex++) {
      Mapping mapping = usages.get(usageIndex).mapping();
      if (mapping.end() > address) {
        return mapping.start() <= address ? usages.get(usageIndex) : null;
      }
    }
    return null;
  }
}
