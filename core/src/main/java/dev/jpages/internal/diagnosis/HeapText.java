package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.ArrayList;
import java.util.List;

/** Says in words which pages back the heap. */
final class HeapText {
  private HeapText() {}

  /** Such as "1.0 GiB of the heap's 1.2 GiB resident is on small pages". */
  static String of(Situation situation) {
    Area heap = situation.heap;
    Portion inUse = heap.inUse();
    if (!situation.heapIsSmall()) {
      return "the heap is on huge pages for now, as after a collapse";
    }
    if (isMostlyMidSize(heap)) {
      return Sizes.text(requireNonNull(heap.midSizeBytes()))
          + " of the heap's "
          + Sizes.text(requireNonNull(heap.residentBytes()))
          + " resident is on "
          + folioName(situation)
          + " folios, not on huge pages of "
          + Sizes.text(situation.pmdSize);
    }
    String text =
        Situation.isSmall(heap) || inUse == null
            ? small(heap, "the heap's", "resident")
            : small(inUse, "the heap's", "in use");
    boolean mayBeMidSize =
        heap.unknown().containsKey("midSizeBytes")
            || situation.matters(requireNonNullElse(heap.midSizeBytes(), 0L));
    return mayBeMidSize ? text + " or mid-size folios" : text;
  }

  static String small(Backed memory, String whose, String state) {
    return (memory.hugeBytes() == null ? "at least " : "")
        + Sizes.text(Situation.smallBytes(memory))
        + " of "
        + whose
        + " "
        + Sizes.text(requireNonNull(memory.residentBytes()))
        + " "
        + state
        + " is on small pages";
  }

  /** Whether most of what is not huge is on folios of several pages. */
  static boolean isMostlyMidSize(Area area) {
    return area.midSizeBytes() != null && area.midSizeBytes() * 2 > Situation.smallBytes(area);
  }

  /** The size, if the host hands out just one between a page and a huge page. */
  private static String folioName(Situation situation) {
    Thp thp = situation.host.thp();
    List<Long> sizes = new ArrayList<>();
    if (thp != null && !situation.zgc) {
      for (Thp.Size size : thp.sizes()) {
        if (size.bytes() < situation.pmdSize
            && size.enabled() != null
            && !thp.modeOf(size.bytes()).refuses()) {
          sizes.add(size.bytes());
        }
      }
    }
    return sizes.size() == 1 ? Sizes.text(sizes.get(0)) : "mid-size";
  }
}
