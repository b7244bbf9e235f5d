package dev.jpages.internal.cli.command.collapse;

import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.Host;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code process_madvise(MADV_COLLAPSE)} on one process, a block at a time. */
final class Collapser implements Closeable {
  // The same on every architecture that a JVM runs on.
  private static final long SYS_PIDFD_OPEN = 434;
  private static final long SYS_PROCESS_MADVISE = 440;
  private static final long MADV_COLLAPSE = 25;

  private static final int EPERM = 1;
  private static final int ESRCH = 3;
  private static final int ENOMEM = 12;
  private static final int EBUSY = 16;
  private static final int EINVAL = 22;
  private static final int ENOSYS = 38;

  private static final int STEP_BLOCKS = 16;
  private static final int ATTEMPTS = 5;
  private static final long PAUSE_NANOS = 50_000;

  /**
   * What came of a plan.
   *
   * @param refused blocks by the kernel's reason
   * @param stopped why it ended early, if it did
   */
  record Outcome(long collapsed, Map<String, Long> refused, @Nullable String stopped) {}

  private final LinuxProcess process;
  private final long pidfd;

  /** Holds on to the process, so that no later one with its pid is hit. Changes nothing. */
  Collapser(LinuxProcess process) throws IOException {
    Libc.require();
    this.process = process;
    pidfd = Libc.callLong("syscall", SYS_PIDFD_OPEN, process.pid(), 0L);
    if (pidfd < 0) {
      throw new CannotMeasure(obstacle((int) -pidfd));
    }
  }

  /** Why the kernel would refuse every block, or null. An empty list of ranges is checked alike. */
  @Nullable String obstacle() {
    int errno = advise(new long[2], 0);
    return errno == 0 ? null : obstacle(errno);
  }

  /** Runs the plan, and tells {@code progress} how many blocks are done after each step. */
  Outcome run(Plan plan, Host host, Consumer<Integer> progress) throws IOException {
    List<Plan.Block> blocks = plan.blocks();
    Map<String, Long> refused = new TreeMap<>();
    long collapsed = 0;
    for (int from = 0; from < blocks.size(); from += STEP_BLOCKS) {
      Plan step =
          new Plan(
              plan.blockBytes(), blocks.subList(from, Math.min(blocks.size(), from + STEP_BLOCKS)));
      try {
        // The target goes on allocating. And a new page is charged before the old ones are freed.
        Room.require(process, host, step.growthBytes() + plan.blockBytes());
      } catch (CannotMeasure e) {
        return new Outcome(collapsed, refused, CannotMeasure.reason(e));
      }
      int starved = 0;
      for (Plan.Block block : step.blocks()) {
        int errno = collapse(block.start(), plan.blockBytes());
        if (errno == 0) {
          collapsed++;
        } else if (errno == ESRCH || errno == EPERM) {
          throw new CannotMeasure(obstacle(errno));
        } else {
          refused.merge(reason(errno), 1L, Long::sum);
          starved += errno == ENOMEM || errno == EBUSY ? 1 : 0;
        }
      }
      progress.accept(from + step.blocks().size());
      if (starved == STEP_BLOCKS) {
        // Each further try would make the host reclaim and compact in vain.
        return new Outcome(
            collapsed,
            refused,
            "the kernel has no more huge pages for it; `jpages host` shows the free blocks");
      }
    }
    return new Outcome(collapsed, refused, null);
  }

  private int collapse(long start, long size) {
    int errno = Libc.EAGAIN;
    for (int attempt = 0; attempt < ATTEMPTS && errno == Libc.EAGAIN; attempt++) {
      errno = advise(new long[] {start, size}, 1);
      // The kernel takes the mapping lock for writing, so let the target's threads have it.
      // A page that compaction is moving can stay busy for milliseconds.
      LockSupport.parkNanos(errno == Libc.EAGAIN ? PAUSE_NANOS << (2 * attempt + 2) : PAUSE_NANOS);
    }
    return errno;
  }

  private int advise(long[] ranges, long count) {
    return (int)
        -Math.min(
            0,
            Libc.callLong("syscall", SYS_PROCESS_MADVISE, pidfd, ranges, count, MADV_COLLAPSE, 0L));
  }

  private String obstacle(int errno) {
    return switch (errno) {
      case ESRCH -> "process " + process.pid() + " has exited";
      case EINVAL, ENOSYS ->
          "this kernel has no MADV_COLLAPSE, which needs Linux 6.1 with THP; `jpages report "
              + process.pid()
              + "` gives other fixes";
      case EPERM ->
          "collapsing another process's pages needs CAP_SYS_NICE, and no seccomp filter against"
              + " process_madvise; run the same command with sudo, on the host";
      default -> "process_madvise is refused: " + Libc.describe(errno);
    };
  }

  private static String reason(int errno) {
    return switch (errno) {
      case ENOMEM -> "no huge page was free, or the memory was unmapped meanwhile";
      case EBUSY -> "the cgroup had no room";
      case Libc.EAGAIN -> "pages were pinned or busy; try again";
      case EINVAL ->
          "the mapping takes no huge pages, as with the nh advice, a file, or the huge page size's"
              + " own shmem_enabled";
      default -> Libc.describe(errno);
    };
  }

  @Override
  public void close() {
    Libc.call("close", (int) pidfd);
  }
}
