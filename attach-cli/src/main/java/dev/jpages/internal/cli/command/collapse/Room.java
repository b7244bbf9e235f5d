package dev.jpages.internal.cli.command.collapse;

import dev.jpages.internal.diagnosis.Collapse;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.room.MemorySupply;
import java.io.IOException;

/** Whether the host and the target's cgroups have the memory for a collapse. */
final class Room {
  private Room() {}

  static void require(LinuxProcess process, Host host, long bytes) throws IOException {
    // Where the cgroup is unknown, the plan fills no holes.
    boolean cgroupIsKnown = host.target() != null && host.target().memoryCgroup() != null;
    MemorySupply supply =
        cgroupIsKnown ? MemorySupply.of(process) : MemorySupply.ofHost(process.root());
    if (bytes + Collapse.SPARE_BYTES <= supply.freeBytes()) {
      return;
    }
    String need =
        "the collapse may take "
            + Sizes.text(bytes)
            + " more, the JVM must keep "
            + Sizes.text(Collapse.SPARE_BYTES)
            + ", and ";
    String free = Sizes.text(supply.freeBytes());
    if (supply.file() == null) {
      throw new CannotMeasure(need + "the host has " + free + " available; free some memory first");
    }
    throw new CannotMeasure(
        need
            + "the cgroup's limit of "
            + Sizes.text(supply.limitBytes())
            + " leaves "
            + free
            + "; raise "
            + supply.file()
            + " first");
  }
}
