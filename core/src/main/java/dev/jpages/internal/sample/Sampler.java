package dev.jpages.internal.sample;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.Total;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Samples claims: chooses the evidence, walks it once, and lets each area add up its own pages.
 * Where claims overlap, the earlier one has the pages.
 */
public final class Sampler {
  private final Snapshot snapshot;
  private final ScanIoctl.Opener scan;
  private final SampleOptions options;
  private final List<AreaSampler> areas = new ArrayList<>();
  private final @Nullable BlockFill blockFill;
  private final RangeSet claimed;
  private final AliasFilter pages;
  private final Censuses censuses;
  private SmapsFacts smaps = SmapsFacts.none(RangeSet.EMPTY, null);

  /** For the areas of a JVM. A page that several mappings show counts once. */
  public static Sampler ofReport(
      Snapshot snapshot, ScanIoctl.Opener scan, List<Claim> claims, SampleOptions options) {
    return new Sampler(
        snapshot, scan, claims, options, snapshot.mappings(), new BlockFill(snapshot));
  }

  /** As {@link #ofReport}, without the figures that only the findings need. */
  public static Sampler ofAreas(Snapshot snapshot, ScanIoctl.Opener scan, List<Claim> claims) {
    return new Sampler(snapshot, scan, claims, SampleOptions.DEFAULT, snapshot.mappings(), null);
  }

  /** For plain addresses, in constant memory. A page counts as often as they show it. */
  static Sampler ofAddresses(
      Snapshot snapshot, ScanIoctl.Opener scan, Claim claim, SampleOptions options) {
    return new Sampler(snapshot, scan, List.of(claim), options, List.of(), null);
  }

  private Sampler(
      Snapshot snapshot,
      ScanIoctl.Opener scan,
      List<Claim> claims,
      SampleOptions options,
      List<Mapping> views,
      @Nullable BlockFill blockFill) {
    this.snapshot = snapshot;
    this.scan = scan;
    this.options = options;
    this.blockFill = blockFill;
    Aliases aliases = new Aliases(views);
    RangeSet accessible = RangeSet.of(snapshot.mappings(), Mapping::accessible);
    RangeSet taken = RangeSet.EMPTY;
    for (Claim claim : claims) {
      RangeSet own = aliases.canonical(claim.ranges()).minus(taken);
      taken = taken.union(claim.ranges()).union(own);
      areas.add(new AreaSampler(snapshot, claim, own, accessible, aliases, options));
    }
    claimed = taken;
    List<PageSink> sinks = new ArrayList<>(areas);
    if (blockFill != null) {
      sinks.add(blockFill);
    }
    pages = new AliasFilter(aliases, new AllSinks(sinks));
    censuses = new Censuses(snapshot, scan);
  }

  /**
   * Takes the sample; call it once.
   *
   * @param askedForHuge whether the first claim is a heap for which the JVM asks for huge pages
   */
  public Sample sample(boolean askedForHuge) throws IOException {
    Evidence evidence = Evidence.choose(options.evidence(), snapshot, scan);
    if (!claimed.isEmpty()) {
      RangeSet span = RangeSet.of(claimed.start(0), claimed.end(claimed.count() - 1));
      span = span.widenedTo(snapshot.pageSize());
      evidence.walk(snapshot, scan, span.start(0), span.end(0), pages);
    }
    long multiplyMapped = pages.finish();
    BackingCounter total = new BackingCounter(RangeSet.EMPTY, null);
    for (AreaSampler area : areas) {
      total.add(area.whole);
    }

    SmapsBudget budget = new SmapsBudget(snapshot, total.smallBytes() + multiplyMapped);
    smaps = budget.read(areas.get(0).whole, claimed, options.evidence() == null, askedForHuge);
    List<Area> sampled = new ArrayList<>();
    for (AreaSampler area : areas) {
      sampled.add(describe(area, options.census()));
    }
    return new Sample(
        sampled, total(total, multiplyMapped, sampled), namesOfUsed(evidence), budget.isCheap());
  }

  /**
   * After the sample: the addresses that show the pages of the claim with this index. A page with
   * several views is at one in which it is present.
   */
  public RangeSet observable(int claim) {
    return pages.observable(areas.get(claim).whole.ranges);
  }

  /** After the sample: the area of the claim with this index, with its census. */
  public Area takeCensus(int claim) throws IOException {
    return describe(areas.get(claim), true);
  }

  private Area describe(AreaSampler sampler, boolean withCensus) throws IOException {
    AreaBuilder area = sampler.area();
    smaps.describe(sampler, area);
    if (blockFill != null) {
      area.blockFillBytes = blockFill.takeHolesIn(sampler.name(), sampler.whole.ranges);
    }
    if (withCensus) {
      censuses.describe(sampler, pages.observable(sampler.whole.ranges), area);
    } else if (blockFill != null && sampler.name().equals(Area.HEAP)) {
      censuses.describeMidSize(sampler, pages.observable(sampler.whole.ranges), area);
    }
    area.map = sampler.draw();
    return area.build();
  }

  private List<String> namesOfUsed(Evidence walked) {
    Set<String> used = new LinkedHashSet<>(List.of(walked.toString()));
    if (censuses.tookAny()) {
      used.add(Evidence.KPAGEFLAGS.toString());
    }
    if (snapshot.hasReadSmaps() || smaps.hasAny()) {
      used.add(Evidence.SMAPS.toString());
    }
    return List.copyOf(used);
  }

  private static Total total(BackingCounter total, long multiplyMapped, List<Area> areas) {
    Map<String, String> unknown = new LinkedHashMap<>(total.unknown());
    long swapped = 0;
    for (Area area : areas) {
      if (area.swappedBytes() == null) {
        unknown.put("swappedBytes", "it is unknown for " + area.name());
      } else {
        swapped += area.swappedBytes();
      }
    }
    return new Total(
        total.resident,
        unknown.containsKey("swappedBytes") ? null : swapped,
        total.hugeBytes(),
        total.hugeBounds(),
        total.hugetlb,
        multiplyMapped,
        unknown);
  }
}
