package dev.jpages.internal.sample;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.Sizes;
import java.io.IOException;
import java.util.List;

/** Takes a {@link Census} of the areas that need one, or says why it cannot. */
final class Censuses {
  private static final String THP = "/sys/kernel/mm/transparent_hugepage";
  private static final List<String> FIELDS =
      List.of("flags", "folioBytes", "backingBytes", "shareBytes", "cgroupBytes", "nodeBytes");

  /** A census of so many small pages takes a fifth of a second; more is done on request only. */
  private static final long MAX_UNASKED_PAGES = 1 << 21;

  private final Snapshot snapshot;
  private final ScanIoctl.Opener scan;
  private final KsmFlag ksm;
  private boolean tookAny;

  Censuses(Snapshot snapshot, ScanIoctl.Opener scan) {
    this.snapshot = snapshot;
    this.scan = scan;
    ksm = new KsmFlag(snapshot);
  }

  boolean tookAny() {
    return tookAny;
  }

  /** The whole census, of the addresses that show the area's pages. */
  void describe(AreaSampler sampler, RangeSet shown, AreaBuilder area) throws IOException {
    String obstacle = KpageflagsEvidence.obstacle(snapshot);
    if (obstacle != null) {
      for (String field : FIELDS) {
        area.unknown.put(field, obstacle);
      }
      return;
    }
    take(sampler, shown).describe(sampler.whole, area);
  }

  /** The mid-size folios alone, on a host that hands them out. No other evidence shows them. */
  void describeMidSize(AreaSampler sampler, RangeSet shown, AreaBuilder area) throws IOException {
    long smallPages = sampler.whole.smallBytes() / snapshot.pageSize();
    if (smallPages == 0 || !hostGivesMidSizeFolios()) {
      return;
    }
    String obstacle = KpageflagsEvidence.obstacle(snapshot);
    if (obstacle != null) {
      area.unknown.put("midSizeBytes", obstacle);
    } else if (smallPages > MAX_UNASKED_PAGES) {
      area.unknown.put("midSizeBytes", "counting folios in so large a heap is slow; add --flags");
    } else {
      area.midSizeBytes = take(sampler, shown).midSizeBytes();
    }
  }

  /** Whether a folio size between a page and a PMD block is turned on (Linux 6.8). */
  private boolean hostGivesMidSizeFolios() {
    for (long size = 2 * snapshot.pageSize(); size < snapshot.pmdSize(); size *= 2) {
      String modes =
          snapshot.process().root().readIfPresent(THP + Sizes.directory(size) + "/enabled");
      if (modes != null && !modes.contains("[never]")) {
        return true;
      }
    }
    return false;
  }

  private Census take(AreaSampler sampler, RangeSet shown) throws IOException {
    Census census =
        new Census(snapshot, ksm, shown, Populated.within(shown, snapshot, scan), sampler.painter);
    census.take();
    tookAny = true;
    return census;
  }
}
