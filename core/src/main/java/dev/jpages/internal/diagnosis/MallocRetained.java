package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Much memory was freed, and glibc's malloc keeps it resident. */
final class MallocRetained {
  private static final long LEAST_BYTES = 64 << 20;
  private static final double LARGE_SHARE = 0.1;
  private static final String INTERVAL_FLAG = "TrimNativeHeapInterval";
  private static final long INTERVAL_MILLIS = 5000;
  private static final long FEW_ARENAS = 2;
  private static final String TRIM_COST =
      "A trim holds up malloc in each arena in turn, and splits the huge pages that it cuts into.";

  private MallocRetained() {}

  static void check(Situation situation, List<Finding> found) {
    Area area = situation.report.area(Area.NATIVE);
    Long freed = area == null ? null : area.freedBytes();
    if (area == null || freed == null || freed < LEAST_BYTES) {
      return;
    }
    Fix fix = situation.newFix().otherwise("the JVM's next trim gives it back");
    offerTrim(situation.jvm, fix);
    Long interval = situation.jvm.number(INTERVAL_FLAG);
    if (interval == null) {
      offerJemalloc(fix);
    } else if (interval == 0 || interval > INTERVAL_MILLIS) {
      offerInterval(situation.jvm, fix);
    }
    if (isMostlyInThreadArenas(area, freed) && mayHaveManyArenas(situation.host.target())) {
      offerFewerArenas(fix);
    }
    Long total = situation.report.total().residentBytes();
    found.add(
        fix.of(
            FindingId.MALLOC_RETAINED,
            total != null && freed >= total * LARGE_SHARE ? Finding.WARNING : Finding.INFO,
            Area.NATIVE,
            (area.lowerBound("freedBytes") == null ? "" : "at least ")
                + Sizes.text(freed)
                + (total == null ? "" : " of the JVM's " + Sizes.text(total))
                + " was freed and is still resident",
            "glibc's malloc gives back only the end of an arena, so a few pieces in use keep the"
                + " free memory below them. It is no leak: that arena can use it again."));
  }

  /** jcmd takes the pid as jpages saw it, so this is no command for the host. */
  private static void offerTrim(Jvm jvm, Fix fix) {
    if (hasTrimCommand(jvm) && !jvm.isOn("DisableAttachMechanism")) {
      Steps steps =
          new Steps()
              .say("give it back now, as the JVM's user or root:")
              .say("jcmd " + jvm.pid() + " System.trim_native_heap");
      fix.offer(Remedy.TRIM, steps).costs(TRIM_COST);
    }
  }

  /** It came with JDK 18, and was ported back to 17.0.2 and 11.0.18. */
  private static boolean hasTrimCommand(Jvm jvm) {
    Release release = Release.of(jvm.version());
    if (jvm.feature() == 11) {
      return !release.isBefore(11, 0, 18);
    }
    return jvm.feature() >= 17 && !release.isBefore(17, 0, 2);
  }

  private static void offerInterval(Jvm jvm, Fix fix) {
    String unlock = mayBeExperimental(jvm) ? "-XX:+UnlockExperimentalVMOptions " : "";
    Steps steps = new Steps().addFlags(unlock + "-XX:" + INTERVAL_FLAG + "=" + INTERVAL_MILLIS);
    fix.offer(Remedy.TRIM_INTERVAL, steps.restart()).costs(TRIM_COST);
  }

  /**
   * The flag became a product flag in JDK 23 and in the updates of 2024. Unlocking does no harm.
   */
  private static boolean mayBeExperimental(Jvm jvm) {
    Release release = Release.of(jvm.version());
    return switch (jvm.feature()) {
      case 17 -> release.isBefore(17, 0, 12);
      case 21 -> release.isBefore(21, 0, 4);
      default -> jvm.feature() < 23;
    };
  }

  /** For a JDK that cannot trim by itself. Only its own thread purges an idle jemalloc. */
  private static void offerJemalloc(Fix fix) {
    Steps steps =
        new Steps()
            .say("install jemalloc 5 where the JVM runs")
            .setVariable("LD_PRELOAD=libjemalloc.so.2")
            .setVariable("MALLOC_CONF=background_thread:true");
    fix.offer(Remedy.JEMALLOC, steps.restart());
    fix.costs("jemalloc takes about ten seconds to give memory back, and jpages cannot read it.");
  }

  private static void offerFewerArenas(Fix fix) {
    fix.offer(
        Remedy.ARENA_MAX, new Steps().setVariable("MALLOC_ARENA_MAX=" + FEW_ARENAS).restart());
    fix.costs(
        "With fewer arenas, threads wait for each other in malloc. That saves memory only where"
            + " they need it at different times: a peak that they reach together stays resident.");
  }

  private static boolean isMostlyInThreadArenas(Area area, long freed) {
    Portion main = area.part("malloc-main");
    Long inMain = main == null ? null : main.residentBytes();
    return inMain != null && inMain < freed / 2;
  }

  /** The tunable overrides the variable, and 0 means the default of eight for each core. */
  private static boolean mayHaveManyArenas(@Nullable Placement target) {
    Map<String, Long> settings = target == null ? null : target.mallocSettings();
    if (settings == null) {
      return true;
    }
    long most = settings.getOrDefault("MALLOC_ARENA_MAX", 0L);
    return !settings.containsKey("glibc.malloc.arena_max") && (most == 0 || most > FEW_ARENAS);
  }
}
