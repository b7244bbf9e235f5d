package dev.jpages.internal.room;

import dev.jpages.internal.linux.Fields;
import java.io.IOException;

/**
 * Writable private memory, touched or not: {@code ulimit -d}, and a host that does not overcommit.
 */
final class Commit implements Resource<Limits> {
  private static final long NEVER_OVERCOMMIT = 2;

  @Override
  public String name() {
    return "committed memory";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {
    return underRlimit(demand, limits).and(onHost(demand, limits));
  }

  private static Room underRlimit(Demand demand, Limits limits) throws IOException {
    long limit = limits.rlimit("data size");
    if (limit == Limits.NONE) {
      return Room.ENOUGH;
    }
    return demand.ofBytes(
        limit - limits.statusBytes("VmData"), demand.commitBytes(), "is free under ulimit -d");
  }

  private static Room onHost(Demand demand, Limits limits) throws IOException {
    if (limits.numberIn("/proc/sys/vm/overcommit_memory") != NEVER_OVERCOMMIT) {
      return Room.ENOUGH;
    }
    Fields meminfo = Fields.parse(limits.root().read("/proc/meminfo"));
    // The kernel holds some back for root, and a thirty-second of the process's size for its user.
    long reserves =
        1024 * limits.numberIn("/proc/sys/vm/admin_reserve_kbytes")
            + Math.min(
                limits.statusBytes("VmSize") / 32,
                1024 * limits.numberIn("/proc/sys/vm/user_reserve_kbytes"));
    long free =
        Limits.known(meminfo.bytes("CommitLimit"), "CommitLimit")
            - Limits.known(meminfo.bytes("Committed_AS"), "Committed_AS")
            - reserves;
    return demand.ofBytes(free, demand.commitBytes(), "is free under the host's CommitLimit");
  }
}
