package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import java.io.IOException;
import java.util.List;

/** How much a probe may allocate without pushing the host or its cgroup out of memory. */
public final class Headroom {
  private Headroom() {}

  /** Three quarters of what is free or reclaimable; unbounded if nothing tells. */
  public static long bytes(SystemRoot root) throws IOException {
    Host host = HostReader.read(LinuxProcess.self(root), false);
    long room = host.memory() == null ? Long.MAX_VALUE : host.memory().availableBytes();
    Placement.Cgroup group = host.target() == null ? null : host.target().memoryCgroup();
    for (Placement.Limit limit : group == null ? List.<Placement.Limit>of() : group.limits()) {
      String text =
          root.readIfPresent(
              limit.file().substring(0, limit.file().lastIndexOf('/')) + "/memory.stat");
      Fields stat = Fields.parse(text == null ? "" : text.replace(' ', ':'));
      long cache = 0;
      for (String list : List.of("active_file", "inactive_file")) {
        // cgroup v1 counts the children in the "total_" lines only.
        Long bytes = stat.number(stat.text("total_" + list) == null ? list : "total_" + list);
        cache += bytes == null ? 0 : bytes;
      }
      room = Math.min(room, limit.limitBytes() - limit.usageBytes() + cache);
    }
    return Math.max(0, room) / 4 * 3;
  }
}
