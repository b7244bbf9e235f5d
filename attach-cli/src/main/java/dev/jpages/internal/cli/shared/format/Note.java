package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a reader should know beside the table of areas, under a label such as "unknown". */
public record Note(String label, String text) {
  private static final int MOST_AREAS_NAMED = 4;
  private static final long NOTABLE_FREED_BYTES = 16 << 20;

  public static List<Note> of(Report report) {
    List<Note> notes = new ArrayList<>();
    Map<String, Set<String>> lowerBounds = new LinkedHashMap<>();
    Map<String, Set<String>> unknowns = new LinkedHashMap<>();
    for (Area area : report.areas()) {
      for (String text : remarks(area)) {
        notes.add(new Note("note", area.name() + ": " + text));
      }
      fileUnderReasons(area, requireNonNullElse(area.lowerBounds(), Map.of()), lowerBounds);
      fileUnderReasons(area, area.unknown(), unknowns);
    }
    notes.addAll(byReason("at least", lowerBounds));
    notes.addAll(byReason("unknown", unknowns));
    for (String text : report.source().notes()) {
      notes.add(new Note("note", text));
    }
    notes.add(new Note("source", source(report)));
    return notes;
  }

  private static List<String> remarks(Area area) {
    List<String> remarks = new ArrayList<>();
    if (area.heldBytes() != null) {
      remarks.add("its memory file holds " + Sizes.text(area.heldBytes()) + ", mapped or not.");
    }
    if (area.freedBytes() != null && area.freedBytes() >= NOTABLE_FREED_BYTES) {
      remarks.add(
          Wording.freed(area)
              + " of it has been freed, and "
              + requireNonNullElse(area.allocator(), "the allocator")
              + " keeps it resident.");
    } else if (area.allocator() != null && !area.allocator().equals("glibc")) {
      remarks.add("the allocator is " + area.allocator() + ".");
    }
    if (area.midSizeBytes() != null && area.midSizeBytes() >= Growth.NOTABLE_BYTES) {
      remarks.add(
          Sizes.text(area.midSizeBytes())
              + " is on mid-size folios, which save TLB misses and do not count as"
              + " huge.");
    }
    if (area.unplaced() != null && area.unplaced().bytes() > 0) {
      String other = area.name().equals(Area.MAPPED_BUFFERS) ? Area.FILES : Area.NATIVE;
      remarks.add(
          "the JVM's pool counts "
              + Sizes.text(area.unplaced().bytes())
              + " more that could not be placed, such as FFM segments. It counts as "
              + other
              + ".");
    }
    return remarks;
  }

  private static void fileUnderReasons(
      Area area, Map<String, String> reasons, Map<String, Set<String>> areasByReason) {
    for (String reason : reasons.values()) {
      Set<String> areas = areasByReason.getOrDefault(reason, new LinkedHashSet<>());
      areas.add(area.name());
      areasByReason.put(reason, areas);
    }
  }

  /** One note for each reason, which names the areas that give it. */
  private static List<Note> byReason(String label, Map<String, Set<String>> areasByReason) {
    List<Note> notes = new ArrayList<>();
    for (Map.Entry<String, Set<String>> reason : areasByReason.entrySet()) {
      Set<String> areas = reason.getValue();
      String names =
          areas.size() > MOST_AREAS_NAMED ? areas.size() + " areas" : String.join(", ", areas);
      notes.add(new Note(label, names + ": " + reason.getKey()));
    }
    return notes;
  }

  private static String source(Report report) {
    Source source = report.source();
    String located = source.layout().equals(Source.AGENT) ? "by the agent" : "from outside";
    return "located "
        + located
        + ", sampled with "
        + String.join(" and ", source.evidence())
        + " at "
        + report.takenAt();
  }
}
