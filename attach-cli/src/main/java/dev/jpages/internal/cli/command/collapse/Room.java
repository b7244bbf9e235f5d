package dev.jpages.internal.cli.command.collapse;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import java.io.IOException;

/** How much more memory the host and the target's cgroups have for it. */
public final class Room {
  private Room() {}

  /** Fails, naming the limit, unless the process can grow by this much right now. */
  public static void require(LinuxProcess process, Host host, long bytes) throws IOException {
    SystemRoot root = process.root();
    Long available = Fields.parse(root.read("/proc/meminfo")).bytes("MemAvailable");
    if (available != null && bytes > available) {
      throw new CannotMeasure(
          "the collapse may take "
              + Sizes.text(bytes)
              + " more, and the host has "
              + Sizes.text(available)
              + " available; free some memory first");
    }
    Placement.Cgroup cgroup = host.target() == null ? null : host.target().memoryCgroup();
    if (cgroup == null) {
      return;
    }
    for (Placement.Limit limit : cgroup.limits()) {
      long room =
          limit.limitBytes()
              - workingSet(
                  root, limit.file().substring(0, limit.file().lastIndexOf('/')), cgroup.version());
      if (bytes > room) {
        throw new CannotMeasure(
            "the collapse may take "
                + Sizes.text(bytes)
                + " more, and the cgroup's limit of "
                + Sizes.text(limit.limitBytes())
                + " leaves "
                + Sizes.text(Math.max(0, room))
                + "; raise "
                + limit.file()
                + " first");
      }
    }
  }

  /**
   * The group's use without its inactive page cache, which fills any limit and is dropped first.
   */
  private static long workingSet(SystemRoot root, String directory, long version)
      throws IOException {
    long usage =
        Long.parseLong(
            root.read(directory + (version == 1 ? "/memory.usage_in_bytes" : "/memory.current")));
    Long inactive =
        Fields.parse(root.read(directory + "/memory.stat").replace(' ', ':'))
            .number(version == 1 ? "total_inactive_file" : "inactive_file");
    return inactive == null ? usage : usage - inactive;
  }
}
