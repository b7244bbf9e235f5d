package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's rules on whether a block may have a transparent huge page. They follow
 * thp_vma_allowable_orders() and shmem_allowable_huge_orders(). A hidden setting refuses nothing.
 */
public final class ThpPolicy {
  /** How a block comes by a huge page. */
  public enum Way {
    FAULT,
    /** A file's pages are allocated ahead, with no mapping and so with no advice. */
    FALLOCATE,
    KHUGEPAGED,
    COLLAPSE
  }

  /** What lies behind a mapping. */
  public enum Kind {
    ANONYMOUS,
    MEMFD,
    /** A deleted file on a tmpfs, as under {@code AllocateHeapAt}. */
    TMPFS,
    /** A writable file on another file system. */
    FILE
  }

  /** The mapping's {@code madvise} state. */
  public enum Advice {
    NONE,
    HUGE,
    NO_HUGE
  }

  /** What stands in the way. */
  public enum Obstacle {
    OLD_KERNEL,
    FILE_SYSTEM,
    PROCESS,
    NO_HUGE_ADVICE,
    MODE,
    MISSING_ADVICE,
    KHUGEPAGED_OFF,
    HOLES
  }

  /**
   * One aligned block of a mapping.
   *
   * @param mountMode a tmpfs's option {@code huge}
   * @param holes its untouched pages
   */
  public record Block(Kind kind, ThpMode mountMode, Advice advice, long holes) {
    Block(Kind kind, Advice advice) {
      this(kind, ThpMode.NEVER, advice, 0);
    }

    Block withHoles(long pages) {
      return new Block(kind, mountMode, advice, pages);
    }
  }

  private final Release kernel;
  private final @Nullable Thp thp;
  private final long pmdSize;
  private final boolean disabledForProcess;

  public ThpPolicy(
      @Nullable String kernel, @Nullable Thp thp, long pmdSize, boolean disabledForProcess) {
    this.kernel = Release.of(kernel);
    this.thp = thp;
    this.pmdSize = pmdSize;
    this.disabledForProcess = disabledForProcess;
  }

  /** The rules for the process that this host was read for. */
  static ThpPolicy of(Host host, long pmdSize) {
    boolean disabled = host.target() != null && Objects.equals(host.target().thpEnabled(), false);
    return new ThpPolicy(host.kernel(), host.thp(), pmdSize, disabled);
  }

  /** The first thing that keeps this block from a huge page by this way; null if nothing does. */
  public @Nullable Obstacle obstacle(Way way, Block block) {
    if (way == Way.COLLAPSE && kernel.isBefore(6, 1)) {
      return Obstacle.OLD_KERNEL;
    }
    if (block.kind() == Kind.FILE) {
      return Obstacle.FILE_SYSTEM;
    }
    // Such a kernel maps a huge page that a file has already, whatever the process wants.
    boolean overruled = way == Way.FALLOCATE && mapsWhatIsAllocated();
    if (disabledForProcess && !overruled) {
      return Obstacle.PROCESS;
    }
    if (block.advice() == Advice.NO_HUGE && !overruled) {
      return Obstacle.NO_HUGE_ADVICE;
    }
    ThpMode mode = mode(way, block);
    if (mode.refuses()) {
      return Obstacle.MODE;
    }
    boolean advised = block.advice() == Advice.HUGE && way != Way.FALLOCATE;
    if (!advised && (mode == ThpMode.MADVISE || mode == ThpMode.ADVISE)) {
      return Obstacle.MISSING_ADVICE;
    }
    return way == Way.KHUGEPAGED ? khugepagedObstacle(block) : null;
  }

  /** The mode that decides on this block, of all that the host and the mount have. */
  ThpMode mode(Way way, Block block) {
    if (thp == null) {
      return ThpMode.UNKNOWN;
    }
    if (block.kind() == Kind.ANONYMOUS) {
      return way == Way.COLLAPSE ? ThpMode.ALWAYS : thp.modeOf(pmdSize);
    }
    ThpMode global = thp.shmemMode();
    if (global == ThpMode.DENY) {
      return global;
    }
    // Some releases from 6.11 let the folio size's own mode refuse a collapse too; that is a bug.
    if (way == Way.COLLAPSE) {
      return ThpMode.ALWAYS;
    }
    // Only a mapping brings the folio size's own mode into play.
    ThpMode own = way == Way.FALLOCATE ? ThpMode.INHERIT : thp.ownShmemMode(pmdSize);
    if (own != ThpMode.INHERIT) {
      return own;
    }
    return block.kind() == Kind.MEMFD || global == ThpMode.FORCE ? global : block.mountMode();
  }

  /** Whether memory pressure splits huge pages that hold mostly zeros, from Linux 6.12. */
  boolean splitsUnderusedPages(Kind kind, long pagesPerBlock) {
    Long maxHoles = thp == null ? null : thp.khugepaged().maxPtesNone();
    return thp != null
        && kind == Kind.ANONYMOUS
        && Objects.equals(thp.shrinkUnderused(), 1L)
        && maxHoles != null
        && maxHoles < pagesPerBlock - 1;
  }

  /** Linux 6.12 ended that, and 6.6.60 has the same change. */
  private boolean mapsWhatIsAllocated() {
    return kernel.isBefore(6, 6, 60) || (kernel.isBefore(6, 12) && !kernel.isBefore(6, 7));
  }

  private @Nullable Obstacle khugepagedObstacle(Block block) {
    if (thp == null) {
      return null;
    }
    // Shared memory's mode starts the thread only from Linux 6.13.
    boolean runsForShmem = block.kind() == Kind.MEMFD && !kernel.isBefore(6, 13);
    if (thp.modeOf(pmdSize) == ThpMode.NEVER && !runsForShmem) {
      return Obstacle.KHUGEPAGED_OFF;
    }
    Long maxHoles = thp.khugepaged().maxPtesNone();
    return maxHoles != null && block.holes() > maxHoles ? Obstacle.HOLES : null;
  }
}
