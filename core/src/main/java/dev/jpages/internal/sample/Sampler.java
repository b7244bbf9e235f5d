package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Total;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Samples claims on an address space. Where claims overlap, the earlier one has the pages. */
public final class Sampler {
  // smaps holds the mapping lock for about 3 ms for each GiB of small pages.
  private static final long CHEAP_SMALL_PAGES = 262_144;
  // Worth it only to learn whether the heap itself is in swap.
  private static final long BEARABLE_SMALL_PAGES = 8 * CHEAP_SMALL_PAGES;

  private final AddressSpace space;
  private final SampleOptions options;
  private final List<Tally> tallies = new ArrayList<>();
  private final List<AreaTally> areas = new ArrayList<>();
  private final Aliases aliases;
  private RangeSet claimed = RangeSet.EMPTY;
  private RangeSet shmem = RangeSet.EMPTY;

  public Sampler(AddressSpace space, List<Claim> claims, SampleOptions options) {
    this(space, claims, options, space.mappings);
  }

  /** Pages that several of the {@code views} show are counted once. */
  Sampler(AddressSpace space, List<Claim> claims, SampleOptions options, List<Mapping> views) {
    this.space = space;
    this.options = options;
    aliases =
        new Aliases(
            views,
            new PageSink() {
              @Override
              public void run(long start, long end, Backing backing) {
                for (int i = 0; i < tallies.size(); i++) {
                  tallies.get(i).run(start, end, backing);
                }
              }

              @Override
              public void partlyHuge(RangeSet pages, long least, long most) {
                for (Tally tally : tallies) {
                  tally.partlyHuge(pages, least, most);
                }
              }
            });
    RangeSet accessible = RangeSet.of(space.mappings, Mapping::accessible);
    for (Claim claim : claims) {
      RangeSet own = aliases.canonical(claim.ranges()).minus(claimed);
      claimed = claimed.union(claim.ranges()).union(own);
      AreaTally area =
          new AreaTally(claim, own, accessible, aliases, space.pmdSize, options.buffers());
      area.addTo(tallies);
      areas.add(area);
    }
  }

  /**
   * The addresses that the claim with this index keeps. After the sample, a page with several views
   * is at one that shows it.
   */
  public RangeSet rangesOf(int claim) {
    return aliases.observable(areas.get(claim).whole.ranges);
  }

  /**
   * Takes the sample; call it once.
   *
   * @param expectsHuge whether the first claim should be on huge pages. If it is not, smaps is read
   *     for the advice flags, where that is cheap.
   */
  public Sample sample(boolean expectsHuge) throws IOException {
    Evidence evidence = options.evidence() == null ? cheapest() : options.evidence();
    if (!claimed.isEmpty()) {
      long from = claimed.start(0) & -space.pageSize;
      long to = (claimed.end(claimed.count() - 1) + space.pageSize - 1) & -space.pageSize;
      switch (evidence) {
        case PAGEMAP_SCAN -> ScanEvidence.walk(space, from, to, aliases);
        case KPAGEFLAGS -> new PagemapEvidence(space, space.kpageflags(), aliases).walk(from, to);
        case SMAPS -> new PagemapEvidence(space, null, aliases).walk(from, to);
      }
    }
    long multiplyMapped = aliases.finish();
    Tally total = new Tally(RangeSet.EMPTY, null);
    for (AreaTally area : areas) {
      total.resident += area.whole.resident;
      total.hugetlb += area.whole.hugetlb;
      total.hugeMin += area.whole.hugeMin;
      total.hugeMax += area.whole.hugeMax;
    }
    long smallPages = (total.resident + multiplyMapped - total.hugeMin) / space.pageSize;
    boolean cheapToWalk = smallPages <= CHEAP_SMALL_PAGES;
    // Swapped-out shared memory leaves no trace in the page tables.
    shmem =
        RangeSet.of(
                space.mappings,
                m ->
                    m.shared()
                        && m.inode() != 0
                        && (!m.isFile() || m.path().startsWith("/dev/shm/")))
            .intersect(claimed)
            .minus(space.hugetlb());
    if (!shmem.isEmpty() && !space.process.root().swapInUse()) {
      shmem = RangeSet.EMPTY;
    }
    if (options.evidence() == null && !areas.isEmpty()) {
      Tally first = areas.get(0).whole;
      boolean wantsAdvice = expectsHuge && first.hugeMin < first.resident * 0.9;
      if ((smallPages <= BEARABLE_SMALL_PAGES && !first.ranges.intersect(shmem).isEmpty())
          || (cheapToWalk && (wantsAdvice || !shmem.isEmpty()))) {
        space.smaps();
      }
    }
    List<Area> sampled = new ArrayList<>();
    Map<String, String> unknown = new LinkedHashMap<>(total.unknown());
    long swapped = 0;
    for (AreaTally tally : areas) {
      Area area = tally.area(space, aliases, options, shmem);
      sampled.add(area);
      if (area.swappedBytes() == null) {
        unknown.put("swappedBytes", "it is unknown for " + area.name());
      } else {
        swapped += area.swappedBytes();
      }
    }
    return new Sample(
        sampled,
        new Total(
            total.resident,
            unknown.containsKey("swappedBytes") ? null : swapped,
            total.hugeBytes(),
            total.hugeBounds(),
            total.hugetlb,
            multiplyMapped,
            unknown),
        used(evidence),
        cheapToWalk);
  }

  /** After the sample: the area of the claim with this index, with its census. */
  public Area censusOf(int claim) throws IOException {
    return areas.get(claim).area(space, aliases, SampleOptions.CENSUS, shmem);
  }

  private Evidence cheapest() {
    for (Evidence evidence : Evidence.values()) {
      if (space.obstacle(evidence) == null) {
        return evidence;
      }
    }
    return Evidence.SMAPS;
  }

  private List<String> used(Evidence main) {
    Set<String> used = new LinkedHashSet<>(List.of(main.toString()));
    if (options.census() && space.obstacle(Evidence.KPAGEFLAGS) == null) {
      used.add(Evidence.KPAGEFLAGS.toString());
    }
    if (space.hasReadSmaps()) {
      used.add(Evidence.SMAPS.toString());
    }
    return List.copyOf(used);
  }
}
