package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The memory that the host and the JVM's cgroups have left, and the steps that make more. */
final class MemoryLimits {
  private static final long MIB = 1 << 20;
  private static final long SPARE_BESIDE_A_POOL = 256 * MIB;

  private final Host host;
  private final Placement.@Nullable Cgroup cgroup;

  MemoryLimits(Host host) {
    this.host = host;
    cgroup = host.target() == null ? null : host.target().memoryCgroup();
  }

  /** The limit that leaves the least; null if none is known. */
  Placement.@Nullable Limit tightest() {
    Placement.Limit tightest = null;
    for (Placement.Limit limit : limits()) {
      if (tightest == null || limit.freeBytes() < tightest.freeBytes()) {
        tightest = limit;
      }
    }
    return tightest;
  }

  boolean isContainer() {
    return cgroup != null && Surroundings.isContainer(cgroup);
  }

  /** Whether every limit is known, with the file that sets it. */
  boolean areWritable() {
    for (Placement.Limit limit : limits()) {
      if (limit.isHidden()) {
        return false;
      }
    }
    return cgroup != null && !Surroundings.isNamespaceRoot(cgroup);
  }

  boolean hostHas(long bytes) {
    return host.memory() == null || bytes <= host.memory().availableBytes();
  }

  /** A pool never gives its pages back, so one that takes the last memory gets a process killed. */
  boolean hostCanPool(long bytes) {
    return bytes <= 0 || hostHas(bytes + SPARE_BESIDE_A_POOL);
  }

  boolean fit(long growth) {
    Placement.Limit tightest = tightest();
    return hostHas(growth) && (tightest == null || growth <= tightest.freeBytes());
  }

  /** The steps that must come before a restart that takes so much more; none if it fits. */
  Steps makeRoom(long growth) {
    if (fit(growth)) {
      return new Steps();
    }
    Steps steps = new Steps();
    if (!hostHas(growth)) {
      steps.say("first free or add " + Sizes.text(growth) + " of memory on this host");
    }
    return steps.then(raiseForRestart(growth));
  }

  /** Raises the limits in the way that outlasts a restart of the JVM. */
  Steps raiseForRestart(long growth) {
    return isContainer() || !areWritable() ? raiseInWords(growth) : raise(growth);
  }

  /** The outermost goes first, and memsw before the limit that cgroup v1 keeps below it. */
  Steps raise(long growth) {
    Steps steps = new Steps();
    for (int i = limits().size() - 1; i >= 0; i--) {
      Placement.Limit limit = limits().get(i);
      long wanted = wantedMebibytes(limit, growth);
      if (limit.includesSwap() && i > 0) {
        wanted = Math.max(wanted, wantedMebibytes(limits().get(i - 1), growth));
      }
      if (wanted * MIB > limit.limitBytes()) {
        steps.write(wanted + "M", limit.file());
      }
    }
    return steps;
  }

  /** Names the innermost limit that is too low. A runtime sizes the ones above it to match. */
  Steps raiseInWords(long growth) {
    for (Placement.Limit limit : limits()) {
      long wanted = wantedMebibytes(limit, growth);
      if (wanted * MIB > limit.limitBytes()) {
        String whose = limit.isHidden() ? "the parent cgroup's" : "the container's";
        return new Steps().say("raise " + whose + " memory limit to " + wanted + "Mi");
      }
    }
    return new Steps();
  }

  /** Sets a growth against the tightest limit. Reads on from the growth's figure. */
  String against(long growth) {
    Placement.Limit tightest = tightest();
    if (!hostHas(growth)) {
      return "; that does not fit the host's available memory";
    }
    if (tightest == null) {
      return cgroup == null ? "; the cgroup's limit is unknown" : "";
    }
    return (growth > tightest.freeBytes() ? "; that does not fit, as only " : "; ")
        + Sizes.text(tightest.freeBytes())
        + " of the cgroup's limit of "
        + Sizes.text(tightest.limitBytes())
        + " is free";
  }

  /** Such as "/sys/fs/cgroup/app/memory.max is 1.0 GiB". */
  static String describe(Placement.Limit limit) {
    return (limit.isHidden() ? "a parent cgroup's memory limit" : limit.file())
        + " is "
        + Sizes.text(limit.limitBytes());
  }

  /** A limit that leaves a fifth free. */
  private static long wantedMebibytes(Placement.Limit limit, long growth) {
    return HugetlbNeed.divideUp((limit.workingBytes() + growth) / 4 * 5, MIB);
  }

  private List<Placement.Limit> limits() {
    return cgroup == null ? List.of() : cgroup.limits();
  }
}
