package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** Nothing refuses the heap huge pages, yet it is small: khugepaged has work to do. */
final class NotYetCollapsed {
  private NotYetCollapsed() {}

  static void check(Situation jvm, List<Finding> found) {
    long small = Situation.smallBytes(jvm.heap) - jvm.unadvisedBytes();
    if (!jvm.lacksAllowedThp() || !jvm.matters(small) || Fragmented.holds(jvm)) {
      return;
    }
    Thp thp = jvm.host.thp();
    String cause =
        "The heap may have huge pages, but it was touched while it got none, and khugepaged has not"
            + " caught up.";
    if (thp == null) {
      cause =
          "Several causes fit, as the host's THP settings are hidden: they refuse huge pages, or"
              + " khugepaged has not caught up.";
    } else if (jvm.heap.advice() == null) {
      cause =
          "Several causes fit: khugepaged has not caught up, or part of the heap lacks the advice."
              + " A report with --evidence smaps tells which.";
    }
    Fix fix = new Fix().collapse(jvm, Area.HEAP);
    if (!jvm.wantsThp) {
      fix.or(
          "restart with -XX:+UseTransparentHugePages, which makes the JVM commit whole huge pages");
    }
    if (jvm.heap.advice() == null && jvm.shenandoahFlag() != null) {
      fix.or(
          "restart with "
              + jvm.shenandoahFlag()
              + ", as Shenandoah does not advise the regions that it adds later");
    }
    String pace = "";
    Long pages = thp == null ? null : thp.khugepaged().pagesToScan();
    Long sleep = thp == null ? null : thp.khugepaged().scanSleepMillis();
    if (pages != null && sleep != null && pages > 0 && sleep > 0) {
      long step = pages * jvm.pageSize;
      pace =
          "; khugepaged scans "
              + Sizes.text(step)
              + " every "
              + duration(sleep)
              + " for the whole host, so it needs at least "
              + duration(small / step * sleep);
      if (sleep > 1000) {
        fix.or(
            "speed khugepaged up: "
                + Fix.writing(100, Thp.DIRECTORY + "/khugepaged/scan_sleep_millisecs"));
      }
    }
    found.add(
        new Finding(
            "not-yet-collapsed",
            Finding.WARNING,
            Area.HEAP,
            jvm.smallHeapText() + pace,
            cause,
            fix.text()));
  }

  private static String duration(long millis) {
    long seconds = millis / 1000;
    return millis < 1000
        ? millis + " ms"
        : seconds < 120
            ? seconds + " s"
            : seconds < 7200 ? seconds / 60 + " min" : seconds / 3600 + " h";
  }
}
