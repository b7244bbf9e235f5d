package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.diagnosis.ThpPolicy.Block;
import dev.jpages.internal.diagnosis.ThpPolicy.Obstacle;
import dev.jpages.internal.diagnosis.ThpPolicy.Way;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Nothing refuses the heap huge pages now, yet it is small. */
final class NotYetCollapsed {
  private static final String KHUGEPAGED = Thp.DIRECTORY + "/khugepaged/";
  private static final String SPLITS = "thp_underused_split_page";
  private static final long BRISK_SLEEP_MILLIS = 100;

  private final Situation situation;
  private final @Nullable Thp thp;
  private final long smallBytes;
  private final long pagesPerBlock;

  private NotYetCollapsed(Situation situation) {
    this.situation = situation;
    thp = situation.host.thp();
    smallBytes = Situation.smallBytes(situation.heap) - situation.unadvisedBytes();
    pagesPerBlock = situation.pmdSize / situation.pageSize;
  }

  static void check(Situation situation, List<Finding> found) {
    NotYetCollapsed rule = new NotYetCollapsed(situation);
    if (situation.lacksAllowedThp()
        && situation.matters(rule.smallBytes)
        && !Fragmented.holds(situation)) {
      found.add(rule.isHeldBackByHoles() ? rule.holes() : rule.waiting());
    }
  }

  /** Whether blocks with holes stay small, or become so, because {@code max_ptes_none} is low. */
  private boolean isHeldBackByHoles() {
    Long fill = situation.heap.blockFillBytes();
    long blocks = smallBytes / situation.pmdSize;
    // Enough for half of the blocks. Without the figure, any block may be all but empty.
    long holes = fill == null ? pagesPerBlock - 1 : 2 * fill / situation.pageSize / blocks;
    Block block = situation.heapBlock().withHoles(Math.min(holes, pagesPerBlock - 1));
    return splits() > 0 || situation.policy.obstacle(Way.KHUGEPAGED, block) == Obstacle.HOLES;
  }

  /** The huge pages that the shrinker has split on this host, if it can touch this heap. */
  private long splits() {
    Map<String, Long> counters = thp == null ? null : thp.counters();
    return counters != null && shrinkerIsOn() ? counters.getOrDefault(SPLITS, 0L) : 0;
  }

  private boolean shrinkerIsOn() {
    return situation.policy.splitsUnderusedPages(situation.heapBlock().kind(), pagesPerBlock);
  }

  private Finding holes() {
    Fix fix = situation.newFix();
    Steps steps = situation.limits.makeRoom(ThpCost.growth(situation, List.of(Area.HEAP)));
    steps.write(pagesPerBlock - 1, KHUGEPAGED + "max_ptes_none");
    fix.offer(
        Remedy.ALLOW_HOLES,
        Collapse.isPossible(situation, Area.HEAP)
            ? steps.then(Collapse.steps(situation, Area.HEAP, fix))
            : steps.restart());
    fix.costs(ThpCost.ofFilling(situation, List.of(Area.HEAP)));
    fix.costs("A higher max_ptes_none lets other processes grow in the same way.");
    String seen = "; max_ptes_none is " + requireNonNull(thp).khugepaged().maxPtesNone();
    String cause =
        "max_ptes_none keeps khugepaged from collapsing blocks that have untouched pages.";
    if (shrinkerIsOn()) {
      seen += "; shrink_underused is 1, and " + SPLITS + " is " + splits() + " since boot";
      cause += " When memory is short, the kernel also splits huge pages that hold pages of zeros.";
    }
    return finding(fix, seen, cause);
  }

  private Finding waiting() {
    Fix fix =
        situation.newFix().otherwise("run jpages on the host, where it can read the THP settings");
    Collapse.offerIfPossible(situation, Area.HEAP, fix);
    boolean wantsFlags =
        !situation.wantsThp
            || (situation.heap.advice() == null && situation.shenandoahFlag() != null);
    if (thp != null && (wantsFlags || !Collapse.isPossible(situation, Area.HEAP))) {
      Steps steps = ThpSetup.preparation(situation);
      boolean wrapped = prctlIsUnknown() && ThpSetup.hasWrapper(situation);
      fix.offer(Remedy.RESTART, wrapped ? ThpSetup.throughWrapper(steps) : steps.restart());
      fix.costs(ThpCost.ofFilling(situation, List.of(Area.HEAP)));
    }
    Long sleep = thp == null ? null : thp.khugepaged().scanSleepMillis();
    if (khugepagedWillCome() && sleep != null && sleep > 10 * BRISK_SLEEP_MILLIS) {
      fix.offer(
          Remedy.KHUGEPAGED,
          new Steps().write(BRISK_SLEEP_MILLIS, KHUGEPAGED + "scan_sleep_millisecs"));
      fix.costs("A faster khugepaged takes more CPU, for the whole host.");
    }
    return finding(fix, khugepagedMayCome() ? pace() : "", waitingCause());
  }

  private String waitingCause() {
    if (thp == null) {
      return "Several causes fit, as the host's THP settings are hidden: they refuse huge pages, or"
          + " khugepaged has not caught up.";
    }
    if (prctlIsUnknown()) {
      return "Several causes fit: the process has PR_SET_THP_DISABLE, which Linux shows only from"
          + " 5.0; part of the heap lacks the advice; or khugepaged has not caught up.";
    }
    if (!khugepagedRuns()) {
      return "The heap was touched while it got no huge pages, and khugepaged does not run, as the"
          + " mode for anonymous memory is \"never\".";
    }
    if (!khugepagedMayCome()) {
      return "The heap was touched while it got no huge pages, as before a change of the THP mode."
          + " khugepaged may never come: it registers a process only at a fault or a new mapping"
          + " that may be huge.";
    }
    if (adviceIsUnknown()) {
      return "Several causes fit: khugepaged has not caught up, or part of the heap lacks the"
          + " advice; "
          + situation.heap.unknown().getOrDefault("advice", "--evidence smaps tells which")
          + ".";
    }
    return "The heap may have huge pages, but it was touched while it got none, and khugepaged has"
        + " not caught up.";
  }

  private boolean prctlIsUnknown() {
    return situation.host.target() != null && situation.host.target().thpEnabled() == null;
  }

  private boolean adviceIsUnknown() {
    return situation.heap.advice() == null && !situation.mode().needsNoAdvice();
  }

  private boolean khugepagedRuns() {
    return situation.policy.obstacle(Way.KHUGEPAGED, situation.heapBlock()) == null;
  }

  /**
   * The kernel does not show which processes khugepaged has registered. A fault under the flag
   * registers one.
   */
  private boolean khugepagedMayCome() {
    return khugepagedRuns() && (situation.jvm.isOn(Situation.THP_FLAG) || hasAHugePage());
  }

  private boolean khugepagedWillCome() {
    return khugepagedRuns()
        && hasAHugePage()
        && !adviceIsUnknown()
        && situation.limits.fit(ThpCost.growth(situation, List.of(Area.HEAP)));
  }

  private boolean hasAHugePage() {
    for (Area area : situation.report.areas()) {
      Bounds huge = area.huge();
      boolean files = area.name().equals(Area.FILES) || area.name().equals(Area.MAPPED_BUFFERS);
      if (!files && huge != null && huge.min() > requireNonNullElse(area.hugetlbBytes(), 0L)) {
        return true;
      }
    }
    return false;
  }

  private String pace() {
    Long pages = thp == null ? null : thp.khugepaged().pagesToScan();
    Long sleep = thp == null ? null : thp.khugepaged().scanSleepMillis();
    if (pages == null || sleep == null || pages <= 0 || sleep <= 0) {
      return "";
    }
    long step = pages * situation.pageSize;
    return "; khugepaged scans "
        + Sizes.text(step)
        + " every "
        + duration(sleep)
        + " for the whole host, so it needs at least "
        + duration(smallBytes / step * sleep);
  }

  private Finding finding(Fix fix, String seen, String cause) {
    return fix.of(
        FindingId.NOT_YET_COLLAPSED,
        Finding.WARNING,
        Area.HEAP,
        HeapText.of(situation) + seen,
        cause);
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
