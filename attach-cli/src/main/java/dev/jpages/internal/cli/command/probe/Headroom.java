package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.room.MemorySupply;
import java.io.IOException;

/** How much a probe may allocate without pushing the host or a cgroup out of memory. */
final class Headroom {
  // This JVM grows too while it counts the pages.
  private static final long OWN_BYTES = 24 << 20;

  private Headroom() {}

  /**
   * Three quarters of what is free. It fails where that is unknown, since the probe fills what it
   * allocates.
   */
  static long bytes(SystemRoot root) throws IOException {
    try {
      return Math.max(0, MemorySupply.of(LinuxProcess.self(root)).freeBytes() - OWN_BYTES) / 4 * 3;
    } catch (CannotMeasure e) {
      throw new CannotMeasure(
          "cannot tell how much memory the probe may take: " + CannotMeasure.reason(e), e);
    }
  }
}
