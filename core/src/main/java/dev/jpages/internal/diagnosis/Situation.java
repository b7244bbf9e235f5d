package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What several rules conclude from a report: what the JVM asked for, and what it got. */
final class Situation {
  static final String THP_FLAG = "UseTransparentHugePages";

  final Report report;
  final Jvm jvm;
  final Host host;
  final Area heap;
  final long pageSize;
  final long pmdSize;
  final boolean zgc;
  final boolean wantsThp;
  final boolean wantsHugetlb;

  /** The host's THP mode for the heap's kind of memory; unknown if it is hidden. */
  final ThpMode mode;

  Situation(Report report) {
    this.report = report;
    jvm = report.jvm();
    host = report.host();
    heap = report.heap();
    // A saved report may lack the whole host; the sizes then serve as thresholds only.
    pageSize = Objects.requireNonNullElse(host.pageSize(), 4096L);
    pmdSize = Objects.requireNonNullElse(host.pmdSize(), 2L << 20);
    zgc = "ZGC".equals(jvm.gc());
    // With both flags, HotSpot takes THP.
    wantsThp = jvm.asksFor(THP_FLAG);
    wantsHugetlb =
        !wantsThp
            && (jvm.asksFor("UseLargePages")
                || jvm.asksFor("UseHugeTLBFS")
                || jvm.asksFor("UseSHM"));
    Thp thp = host.thp();
    if (thp == null) {
      mode = ThpMode.UNKNOWN;
    } else {
      mode = zgc ? thp.shmemModeOf(pmdSize) : thp.modeOf(pmdSize);
    }
  }

  /**
   * Whether THP could back the heap, and over a tenth of it, or of what is in use, is surely small.
   */
  boolean lacksThp() {
    return !wantsHugetlb
        && jvm.flags().containsKey(THP_FLAG)
        && !jvm.isOn("AllocateHeapAt")
        && (isSmall(heap) || isSmall(heap.inUse()));
  }

  /** Whether the heap lacks THP although no setting stands in the way. */
  boolean lacksAllowedThp() {
    return lacksThp()
        && !modeRefuses()
        && !disabledForProcess()
        && (jvm.isOn(THP_FLAG) || modeNeedsNoAdvice());
  }

  boolean modeRefuses() {
    return mode.refuses();
  }

  boolean modeNeedsNoAdvice() {
    return mode.needsNoAdvice();
  }

  boolean disabledForProcess() {
    return host.target() != null && Objects.equals(host.target().thpEnabled(), false);
  }

  /** The committed heap that gets no THP for want of the advice; 0 if smaps was not read. */
  long unadvisedBytes() {
    Area.Advice advice = heap.advice();
    return advice == null
        ? 0
        : advice.noHugePageBytes() + (modeNeedsNoAdvice() ? 0 : advice.noneBytes());
  }

  /**
   * The flag that makes Shenandoah commit its whole heap at the start, if this JVM needs it: on JDK
   * 17 and 25 at least, it does not advise the regions that it commits later.
   */
  @Nullable String shenandoahFlag() {
    Long initial = jvm.number("InitialHeapSize");
    Long max = jvm.number("MaxHeapSize");
    return "Shenandoah".equals(jvm.gc())
            && !modeNeedsNoAdvice()
            && initial != null
            && max != null
            && initial < max
        ? "-Xms" + (max % (1 << 20) == 0 ? (max >> 20) + "m" : max.toString())
        : null;
  }

  /** Whether so much is more than the ragged ends and the CDS archive that any heap has. */
  boolean matters(long bytes) {
    return bytes >= 4 * pmdSize;
  }

  /** Whether hugetlb was asked for and most of the area lies elsewhere. */
  boolean fellBack(@Nullable Area area) {
    return wantsHugetlb
        && area != null
        && area.hugetlbBytes() != null
        && area.residentBytes() != null
        && area.hugetlbBytes() * 2 < area.residentBytes();
  }

  /** ZGC takes its pages as it grows; the other collectors reserve them all at the start. */
  boolean mayNeedMoreHugetlb() {
    return wantsHugetlb && (zgc || fellBack(heap) || fellBack(report.area(Area.CODE_CACHE)));
  }

  long hugetlbTouched() {
    return Objects.requireNonNullElse(report.total().hugetlbBytes(), 0L);
  }

  /** The pool memory that the JVM has touched or reserved, and gives back when it ends. */
  long hugetlbHeld() {
    long mapped = host.target() == null ? 0 : host.target().hugetlbMappedBytes();
    Long committed = heap.committedBytes();
    // ZGC's heap is a file, whose pages leave the pool when they are committed.
    boolean inFile = zgc && wantsHugetlb && !fellBack(heap);
    return Math.max(hugetlbTouched(), inFile && committed != null ? mapped + committed : mapped);
  }

  /** It is a problem only where the JVM is denied what it asked for. */
  String severity() {
    return wantsThp ? Finding.PROBLEM : Finding.WARNING;
  }

  /** Such as "1.0 GiB of the heap's 1.2 GiB resident is on small pages". */
  String smallHeapText() {
    Portion inUse = heap.inUse();
    return isSmall(heap) || inUse == null
        ? smallText(heap, "the heap's", "resident")
        : smallText(inUse, "the heap's", "in use");
  }

  static String smallText(Backed memory, String whose, String state) {
    return (memory.hugeBytes() == null ? "at least " : "")
        + Sizes.text(smallBytes(memory))
        + " of "
        + whose
        + " "
        + Sizes.text(requireNonNull(memory.residentBytes()))
        + " "
        + state
        + " is on small pages";
  }

  /** The resident bytes that are surely not huge. */
  static long smallBytes(@Nullable Backed memory) {
    Bounds huge = memory == null ? null : memory.huge();
    Long resident = memory == null ? null : memory.residentBytes();
    return huge == null || resident == null ? 0 : resident - huge.max();
  }

  private static boolean isSmall(@Nullable Backed memory) {
    Share share = memory == null ? null : memory.hugeShare();
    return share != null && share.max() < 0.9;
  }
}
