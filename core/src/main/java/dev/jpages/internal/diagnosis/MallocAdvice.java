package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The setting that makes this process's allocator use huge pages. */
final class MallocAdvice {
  /** The size of one heap of a glibc arena. */
  static final long ARENA_BYTES = 64 << 20;

  private static final String HUGETLB = "glibc.malloc.hugetlb";
  private static final String TOP_PAD = "glibc.malloc.top_pad";
  private static final String MMAP_THRESHOLD = "glibc.malloc.mmap_threshold";
  private static final String JEMALLOC_THP = "thp:always";

  private final Situation situation;
  private final @Nullable String allocator;
  private final @Nullable String version;
  private final Map<String, Long> settings;

  MallocAdvice(Situation situation) {
    this.situation = situation;
    Area area = situation.report.area(Area.NATIVE);
    allocator = area == null ? null : area.allocator();
    version = area == null ? null : area.allocatorVersion();
    Placement target = situation.host.target();
    settings = requireNonNullElse(target == null ? null : target.mallocSettings(), Map.of());
  }

  /** Such as "malloc is that of glibc 2.36". */
  String describe() {
    if (allocator == null || allocator.equals("other")) {
      return "the allocator is unknown";
    }
    return "malloc is that of " + allocator + (version == null ? "" : " " + version);
  }

  void offerSetting(Area area, Fix fix) {
    if ("glibc".equals(allocator)) {
      offerTunables(area, fix);
    } else if (!"jemalloc".equals(allocator)) {
      fix.otherwise("jpages knows no setting that gives this allocator huge pages");
    } else if (settings.containsKey(JEMALLOC_THP)) {
      alreadySet(fix);
    } else {
      fix.offer(Remedy.JEMALLOC, steps(area, "MALLOC_CONF", ",", JEMALLOC_THP, fix));
    }
  }

  /**
   * glibc advises an arena only as far as it grows at once, and gives a large chunk a mapping with
   * ragged ends. So arenas must grow whole, and serve all chunks up to the most that it allows.
   */
  private void offerTunables(Area area, Fix fix) {
    Thp thp = situation.host.thp();
    boolean unasked = thp != null && thp.modeOf(situation.pmdSize).needsNoAdvice();
    // glibc reads only the host's mode, and asks only under "madvise".
    boolean canAsk =
        !Release.of(version).isBefore(2, 35) && (thp == null || thp.mode() == ThpMode.MADVISE);
    if (!unasked && !canAsk) {
      fix.otherwise("glibc asks for huge pages only from 2.35, and in the host's mode \"madvise\"");
      return;
    }
    StringJoiner tunables = new StringJoiner(":");
    if (!unasked) {
      addUnlessSet(HUGETLB, 1, tunables);
    }
    addUnlessSet(TOP_PAD, ARENA_BYTES, tunables);
    addUnlessSet(MMAP_THRESHOLD, ARENA_BYTES / 2, tunables);
    if (tunables.length() == 0) {
      alreadySet(fix);
    } else {
      fix.offer(Remedy.GLIBC, steps(area, "GLIBC_TUNABLES", ":", tunables.toString(), fix));
    }
  }

  private void addUnlessSet(String name, long value, StringJoiner tunables) {
    if (settings.getOrDefault(name, 0L) != value) {
      tunables.add(name + "=" + value);
    }
  }

  private static void alreadySet(Fix fix) {
    fix.otherwise(
        "the allocator has its setting already; `jpages probe` tells if this host has huge pages to"
            + " give");
  }

  private Steps steps(Area area, String variable, String separator, String value, Fix fix) {
    List<String> areas =
        area.name().equals(Area.NATIVE) ? List.of(Area.NATIVE) : List.of(area.name(), Area.NATIVE);
    fix.costs(ThpCost.ofFilling(situation, areas));
    fix.costs(
        "Each of the allocator's arenas takes whole huge pages, and keeps more freed memory.");
    Steps steps = situation.limits.makeRoom(ThpCost.growth(situation, areas));
    if (settings.containsKey(variable)) {
      return steps.extendVariable(variable, separator + value).restart();
    }
    return steps.setVariable(variable + "=" + value).restart();
  }
}
