package dev.jpages.internal.diagnosis;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.diagnosis.ThpPolicy.Advice;
import dev.jpages.internal.diagnosis.ThpPolicy.Block;
import dev.jpages.internal.diagnosis.ThpPolicy.Kind;
import dev.jpages.internal.diagnosis.ThpPolicy.Way;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.ThpMode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What several rules conclude from a report: what the JVM asked for, and what it got. */
final class Situation {
  static final String THP_FLAG = "UseTransparentHugePages";

  /** The huge page of most hosts. Those with a larger one have mid-size folios of this size. */
  static final long USUAL_HUGE_PAGE = 2 << 20;

  static final long RAGGED_BYTES = 8 << 20;
  private static final double MOSTLY = 0.9;

  final Report report;
  final Jvm jvm;
  final Host host;
  final Area heap;
  final long pageSize;
  final long pmdSize;
  final boolean zgc;
  final boolean wantsThp;
  final boolean wantsHugetlb;
  final ThpPolicy policy;
  final MemoryLimits limits;

  Situation(Report report) {
    this.report = report;
    jvm = report.jvm();
    host = report.host();
    heap = report.heap();
    // A saved report may lack the whole host; the sizes then serve as thresholds only.
    pageSize = requireNonNullElse(host.pageSize(), 4096L);
    pmdSize = requireNonNullElse(host.pmdSize(), USUAL_HUGE_PAGE);
    zgc = "ZGC".equals(jvm.gc());
    // With both flags, HotSpot takes THP.
    wantsThp = jvm.asksFor(THP_FLAG);
    wantsHugetlb =
        !wantsThp
            && (jvm.asksFor("UseLargePages")
                || jvm.asksFor("UseHugeTLBFS")
                || jvm.asksFor("UseSHM"));
    policy = ThpPolicy.of(host, pmdSize);
    limits = new MemoryLimits(host);
  }

  Fix newFix() {
    return new Fix(host);
  }

  boolean heapIsInAFile() {
    return jvm.isOn("AllocateHeapAt");
  }

  Placement.@Nullable HeapFile heapFile() {
    return host.target() == null ? null : host.target().heapFile();
  }

  /** A block of the heap with this advice. */
  Block heapBlock(Advice advice) {
    Placement.HeapFile file = heapFile();
    if (!heapIsInAFile()) {
      return new Block(zgc ? Kind.MEMFD : Kind.ANONYMOUS, advice);
    }
    return file != null && file.fileSystem().equals("tmpfs")
        ? new Block(Kind.TMPFS, HeapInAFile.mountMode(file), advice, 0)
        : new Block(Kind.FILE, advice);
  }

  /** A block of the heap with the advice that the JVM's flags should give it. */
  Block heapBlock() {
    return heapBlock(jvm.isOn(THP_FLAG) ? Advice.HUGE : Advice.NONE);
  }

  /** How new heap gets its pages. HotSpot allocates a file ahead, except for ZGC with THP. */
  Way heapWay() {
    boolean faults = zgc ? jvm.isOn(THP_FLAG) : !heapIsInAFile();
    return faults ? Way.FAULT : Way.FALLOCATE;
  }

  /** The THP mode that decides on new heap; unknown if it is hidden. */
  ThpMode mode() {
    return policy.mode(heapWay(), heapBlock());
  }

  /** Whether the host's THP settings decide on this heap, and a huge page suits its size. */
  boolean thpApplies() {
    return !wantsHugetlb
        && jvm.flags().containsKey(THP_FLAG)
        && !heapIsInAFile()
        && heap.hugeShare() != null
        && !hugePageIsTooLarge();
  }

  /** Where pages are of 16 or 64 KiB, a heap may be no larger than a huge page. */
  boolean hugePageIsTooLarge() {
    Long max = maxHeapBytes();
    return pmdSize > USUAL_HUGE_PAGE && max != null && max < 2 * pmdSize;
  }

  /** Whether over a tenth of the heap, or of what is in use, is surely not huge. */
  boolean heapIsSmall() {
    return isSmall(heap) || isSmall(heap.inUse());
  }

  /** Whether a refusal of THP matters: the heap is small, or will be where it grows. */
  boolean needsThp() {
    return thpApplies() && (heapIsSmall() || matters(untouchedHeapBytes()));
  }

  /** Whether the heap lacks THP although no setting stands in the way. */
  boolean lacksAllowedThp() {
    return thpApplies()
        && heapIsSmall()
        && policy.obstacle(heapWay(), heapBlock()) == null
        && (jvm.isOn(THP_FLAG) || mode().needsNoAdvice());
  }

  boolean disabledForProcess() {
    return host.target() != null && Objects.equals(host.target().thpEnabled(), false);
  }

  /** Whether {@code -XX:-UseLargePages} is set, which turns the THP flag off too. */
  boolean declinesLargePages() {
    List<String> given = jvm.givenFlags();
    return given != null && given.contains("UseLargePages") && !jvm.asksFor("UseLargePages");
  }

  @Nullable Long maxHeapBytes() {
    Long max = jvm.number("MaxHeapSize");
    return max != null ? max : heap.reservedBytes();
  }

  /** The heap that has no memory yet, up to its maximum. */
  long untouchedHeapBytes() {
    Long max = maxHeapBytes();
    Long resident = heap.residentBytes();
    if (max == null || resident == null) {
      return 0;
    }
    return Math.max(0, max - Math.max(resident, requireNonNullElse(heap.heldBytes(), 0L)));
  }

  /** The committed heap that gets no THP for want of the advice; 0 if smaps was not read. */
  long unadvisedBytes() {
    Area.Advice advice = heap.advice();
    return advice == null
        ? 0
        : advice.noHugePageBytes() + (mode().needsNoAdvice() ? 0 : advice.noneBytes());
  }

  /**
   * The flag that makes Shenandoah commit its whole heap at the start, if this JVM needs it: on JDK
   * 17 and 25 at least, it does not advise the regions that it commits later.
   */
  @Nullable String shenandoahFlag() {
    Long initial = jvm.number("InitialHeapSize");
    Long max = jvm.number("MaxHeapSize");
    if (!"Shenandoah".equals(jvm.gc())
        || mode().needsNoAdvice()
        || initial == null
        || max == null
        || initial >= max) {
      return null;
    }
    return "-Xms" + (max % (1 << 20) == 0 ? (max >> 20) + "m" : max.toString());
  }

  /** Whether so much is more than the ragged ends and the CDS archive that any heap has. */
  boolean matters(long bytes) {
    return bytes >= Math.max(RAGGED_BYTES, pmdSize);
  }

  /** Whether hugetlb was asked for and most of the area lies elsewhere. */
  boolean fellBack(@Nullable Area area) {
    return wantsHugetlb
        && area != null
        && !(heapIsInAFile() && area.name().equals(Area.HEAP))
        && area.hugetlbBytes() != null
        && area.residentBytes() != null
        && area.hugetlbBytes() * 2 < area.residentBytes();
  }

  /** ZGC takes its pages as it grows; the other collectors reserve them all at the start. */
  boolean mayNeedMoreHugetlb() {
    return wantsHugetlb && (zgc || fellBack(heap) || fellBack(report.area(Area.CODE_CACHE)));
  }

  long hugetlbTouched() {
    return requireNonNullElse(report.total().hugetlbBytes(), 0L);
  }

  /** The pool memory that the JVM has touched or reserved, and gives back when it ends. */
  long hugetlbHeld() {
    long mapped = host.target() == null ? 0 : host.target().hugetlbMappedBytes();
    Long committed = heap.committedBytes();
    // The pages of a heap in a hugetlbfs file leave the pool when they are committed.
    boolean inFile = heapIsInAFile() ? heapIsOnHugetlbfs() : zgc && wantsHugetlb && !fellBack(heap);
    return Math.max(hugetlbTouched(), inFile && committed != null ? mapped + committed : mapped);
  }

  boolean heapIsOnHugetlbfs() {
    Placement.HeapFile file = heapFile();
    return file != null && file.fileSystem().equals("hugetlbfs");
  }

  /** It is a problem only where the JVM is denied what it asked for. */
  String severity() {
    if (wantsThp) {
      return heapIsSmall() ? Finding.PROBLEM : Finding.WARNING;
    }
    return HeapText.isMostlyMidSize(heap) ? Finding.INFO : Finding.WARNING;
  }

  /** Where the host has turned THP off and the JVM never asked, nobody is denied anything. */
  String severityOfRefusal() {
    return wantsThp ? severity() : Finding.INFO;
  }

  /** The resident bytes that are surely not huge. */
  static long smallBytes(@Nullable Backed memory) {
    Bounds huge = memory == null ? null : memory.huge();
    Long resident = memory == null ? null : memory.residentBytes();
    return huge == null || resident == null ? 0 : resident - huge.max();
  }

  static boolean isSmall(@Nullable Backed memory) {
    Share share = memory == null ? null : memory.hugeShare();
    return share != null && share.max() < MOSTLY;
  }
}
