package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;

/** Nothing refuses the heap huge pages, yet it is small: khugepaged has work to do. */
final class NotYetCollapsed {
  private NotYetCollapsed() {}

  static void check(Situation situation, List<Finding> found) {
    long small = Situation.smallBytes(situation.heap) - situation.unadvisedBytes();
    if (!situation.lacksAllowedThp() || !situation.matters(small) || Fragmented.holds(situation)) {
      return;
    }
    Thp thp = situation.host.thp();
    String cause =
        "The heap may have huge pages, but it was touched while it got none, and khugepaged has not"
            + " caught up.";
    if (thp == null) {
      cause =
          "Several causes fit, as the host's THP settings are hidden: they refuse huge pages, or"
              + " khugepaged has not caught up.";
    } else if (situation.heap.advice() == null) {
      cause =
          "Several causes fit: khugepaged has not caught up, or part of the heap lacks the advice."
              + " A report with --evidence smaps tells which.";
    }
    Fix fix = new Fix().collapse(situation, Area.HEAP);
    if (!situation.wantsThp) {
      fix.or(
          "restart with -XX:+UseTransparentHugePages, which makes the JVM commit whole huge pages");
    }
    if (situation.heap.advice() == null && situation.shenandoahFlag() != null) {
      fix.or(
          "restart with "
              + situation.shenandoahFlag()
              + ", as Shenandoah does not advise the regions that it adds later");
    }
    String pace = "";
    Long pages = thp == null ? null : thp.khugepaged().pagesToScan();
    Long sleep = thp == null ? null : thp.khugepaged().scanSleepMillis();
    if (pages != null && sleep != null && pages > 0 && sleep > 0) {
      long step = pages * situation.pageSize;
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
            situation.smallHeapText() + pace,
            cause,
            fix.text()));
  }

  private static String duration(long millis) {
    long seconds = millis / 1000;
    if (seconds == 0) {
      return millis + " ms";
    }
    long minutes = seconds / 60;
    if (minutes < 2) {
      return seconds + " s";
    }
    long hours = minutes / 60;
    return hours < 2 ? minutes + " min" : hours + " h";
  }
}
