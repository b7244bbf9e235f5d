package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.diagnosis.ThpPolicy.Advice;
import dev.jpages.internal.diagnosis.ThpPolicy.Block;
import dev.jpages.internal.diagnosis.ThpPolicy.Kind;
import dev.jpages.internal.diagnosis.ThpPolicy.Way;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Share;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JVM's flags reach the heap, but not what {@code malloc} hands out. */
final class NativeOnSmallPages {
  private static final long LARGE_BUFFERS = 64 << 20;
  // More than a JVM of ordinary size takes for itself.
  private static final long LARGE_NATIVE = 256 << 20;

  private NativeOnSmallPages() {}

  static void check(Situation situation, List<Finding> found) {
    Block advised = new Block(Kind.ANONYMOUS, Advice.HUGE);
    if (situation.policy.obstacle(Way.FAULT, advised) != null
        // An arena of glibc is smaller than the huge page of a host with 64 KiB pages.
        || situation.pmdSize > MallocAdvice.ARENA_BYTES
        || situation.heap.residentBytes() == null) {
      return;
    }
    Area buffers = situation.report.area(Area.DIRECT_BUFFERS);
    boolean located = isMostlySmall(buffers, LARGE_BUFFERS);
    // Netty 4.2 takes its pools from FFM arenas on JDK 25, and these are no buffers.
    Area area = located ? buffers : situation.report.area(Area.NATIVE);
    if (area == null || (!located && !isMostlySmall(area, LARGE_NATIVE))) {
      return;
    }
    MallocAdvice malloc = new MallocAdvice(situation);
    Fix fix = situation.newFix();
    malloc.offerSetting(area, fix);
    if (located && holdsWholeBlocks(area, situation.pmdSize)) {
      Collapse.offerIfPossible(situation, area.name(), fix);
    }
    String whose = located ? "the direct buffers'" : "the native memory's";
    String cause =
        located
            ? "Direct buffers come from malloc, which the JVM's large-page flags do not reach."
            : "Native memory, such as that of Unsafe and FFM arenas, mostly comes from malloc,"
                + " which the JVM's large-page flags do not reach.";
    boolean asked = located && (situation.wantsThp || situation.wantsHugetlb);
    found.add(
        fix.of(
            FindingId.NATIVE_ON_SMALL_PAGES,
            asked ? Finding.WARNING : Finding.INFO,
            area.name(),
            HeapText.small(area, whose, "resident") + "; " + malloc.describe(),
            cause));
  }

  /** Memory that was freed wants trimming, not huge pages. */
  private static boolean isMostlySmall(@Nullable Area area, long leastBytes) {
    Share share = area == null ? null : area.hugeShare();
    return area != null
        && share != null
        && share.max() < 0.5
        && !HeapText.isMostlyMidSize(area)
        && Situation.smallBytes(area) - requireNonNullElse(area.freedBytes(), 0L) >= leastBytes;
  }

  /** A collapse takes only the blocks that lie wholly in a buffer. */
  private static boolean holdsWholeBlocks(Area buffers, long pmdSize) {
    return buffers.count() != null
        && requireNonNull(buffers.residentBytes()) >= buffers.count() * 4 * pmdSize;
  }
}
