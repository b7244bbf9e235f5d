package dev.jpages.internal.diagnosis;

import dev.jpages.internal.diagnosis.ThpPolicy.Advice;
import dev.jpages.internal.diagnosis.ThpPolicy.Block;
import dev.jpages.internal.diagnosis.ThpPolicy.Kind;
import dev.jpages.internal.diagnosis.ThpPolicy.Obstacle;
import dev.jpages.internal.diagnosis.ThpPolicy.Way;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Thp;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether {@code jpages collapse} can do anything for an area, for the findings and the command.
 */
public final class Collapse {
  /** Left for the JVM itself, which goes on allocating, and would be killed at the limit. */
  public static final long SPARE_BYTES = 16 << 20;

  private Collapse() {}

  /** Why the kernel would collapse nothing in this area; null if it may. */
  public static @Nullable String obstacle(Report report, String area) {
    Situation situation = new Situation(report);
    Obstacle obstacle = obstacle(situation, area);
    if (obstacle == null) {
      return null;
    }
    return switch (obstacle) {
      case OLD_KERNEL -> "this kernel has no MADV_COLLAPSE, which needs Linux 6.1";
      case FILE_SYSTEM -> "the heap is in a file, and its file system has no huge pages to give";
      case PROCESS -> "process " + situation.jvm.pid() + " runs under PR_SET_THP_DISABLE";
      case NO_HUGE_ADVICE -> "the heap has the advice MADV_NOHUGEPAGE";
      default -> "the heap is shared memory, and " + Thp.DIRECTORY + "/shmem_enabled is \"deny\"";
    };
  }

  /** Whether the kernel allows it, the user can ask for it here, and the growth fits. */
  static boolean isPossible(Situation situation, String area) {
    return obstacle(situation, area) == null
        && Surroundings.hasCapability(situation.host, "CAP_SYS_NICE")
        && situation.limits.fit(
            ThpCost.growth(situation, List.of(area)) + situation.pmdSize + SPARE_BYTES);
  }

  /** The command. It adds its cost to the fix. */
  static Steps steps(Situation situation, String area, Fix fix) {
    fix.costs(ThpCost.ofFilling(situation, List.of(area)));
    fix.costs("A collapse holds up a thread that touches the block being copied.");
    String option = area.equals(Area.HEAP) ? "" : " --area " + area;
    return new Steps().run("sudo jpages collapse " + situation.jvm.pid() + option);
  }

  static void offerIfPossible(Situation situation, String area, Fix fix) {
    if (isPossible(situation, area)) {
      fix.offer(Remedy.COLLAPSE, steps(situation, area, fix));
    }
  }

  private static @Nullable Obstacle obstacle(Situation situation, String area) {
    Block block = new Block(Kind.ANONYMOUS, Advice.NONE);
    if (area.equals(Area.HEAP) && !situation.heapIsOnHugetlbfs()) {
      Area.Advice advice = situation.heap.advice();
      boolean refused =
          advice != null
              && advice.noHugePageBytes() > 0
              && !situation.matters(advice.hugePageBytes() + advice.noneBytes());
      block = refused ? situation.heapBlock(Advice.NO_HUGE) : situation.heapBlock();
    }
    return situation.policy.obstacle(Way.COLLAPSE, block);
  }
}
