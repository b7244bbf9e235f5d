package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** What transparent huge pages cost this JVM, from its partly filled blocks. */
final class ThpCost {
  private static final List<String> REACHED_BY_THE_FLAG =
      List.of(Area.HEAP, Area.CODE_CACHE, Area.GC_TABLES);

  private ThpCost() {}

  /** How much the THP flag adds to the resident size, as far as that is known. */
  static long flagGrowth(Situation situation) {
    return growth(situation, REACHED_BY_THE_FLAG);
  }

  /** Adds the cost of a restart with THP to the fix. */
  static Fix ofFlag(Situation situation, Fix fix) {
    fix.costs(ofFilling(situation, REACHED_BY_THE_FLAG));
    Thp thp = situation.host.thp();
    boolean stalls = thp == null || !neverWaits(thp);
    String wait =
        stalls ? "may stall while the kernel compacts memory" : "clears a whole huge page";
    if (situation.jvm.isOn("AlwaysPreTouch")) {
      return stalls ? fix.costs("Start-up " + wait + ".") : fix;
    }
    long untouched =
        requireNonNullElse(situation.heap.committedBytes(), 0L)
            - requireNonNullElse(situation.heap.residentBytes(), 0L);
    String more = untouched > 0 ? ", and makes " + Sizes.text(untouched) + " more resident" : "";
    if (!situation.limits.fit(untouched)) {
      more += ", which does not fit";
    }
    return fix.costs(
        "A first touch "
            + wait
            + "; -XX:+AlwaysPreTouch moves that to a slower start"
            + more
            + ".");
  }

  /** Whether a fault takes a small page rather than wait for compaction. */
  static boolean neverWaits(Thp thp) {
    return "never".equals(thp.defrag()) || "defer".equals(thp.defrag());
  }

  static long growth(Situation situation, List<String> areas) {
    long bytes = 0;
    for (String name : areas) {
      Area area = situation.report.area(name);
      bytes += area == null ? 0 : requireNonNullElse(area.blockFillBytes(), 0L);
    }
    return bytes;
  }

  /** The sentence on these areas becoming huge. The first of them must have been measured. */
  static String ofFilling(Situation situation, List<String> areas) {
    Area main = situation.report.area(areas.get(0));
    if (main == null || main.blockFillBytes() == null) {
      return "Huge pages fill partly used blocks, so the resident size grows; this sample does not"
          + " tell by how much.";
    }
    long growth = growth(situation, areas);
    return "Huge pages fill partly used blocks, so the resident size grows by about "
        + Sizes.text(growth)
        + situation.limits.against(growth)
        + ".";
  }
}
