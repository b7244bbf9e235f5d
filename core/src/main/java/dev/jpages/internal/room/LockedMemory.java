package dev.jpages.internal.room;

import java.io.IOException;

/** {@code ulimit -l}. After {@code mlockall(MCL_FUTURE)}, every new mapping counts against it. */
final class LockedMemory implements Resource<Limits> {
  private static final long CAP_IPC_LOCK = 1 << 14;

  @Override
  public String name() {
    return "locked memory";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long limit = limits.rlimit("locked memory");
    long locked = limits.statusBytes("VmLck");
    // The kernel does not tell of that call, so a process that is mostly locked is taken to have
    // made it.
    if (limit == Limits.NONE || locked < limits.statusBytes("VmSize") / 2 || isExempt(limits)) {
      return Room.ENOUGH;
    }
    return demand.ofBytes(limit - locked, demand.addressSpaceBytes(), "is free under ulimit -l");
  }

  private static boolean isExempt(Limits limits) {
    String capabilities = limits.status().text("CapEff");
    return capabilities != null && (Long.parseUnsignedLong(capabilities, 16) & CAP_IPC_LOCK) != 0;
  }
}
