package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a process can run at all just now. */
public final class ProcessState {
  // USER_HZ is 100 on every architecture that HotSpot runs on.
  private static final long MILLIS_PER_TICK = 10;

  private ProcessState() {}

  public static long ageMillis(LinuxProcess process) {
    String uptime = process.root().readIfPresent("/proc/uptime");
    long now =
        uptime == null ? 0 : (long) (Double.parseDouble(Fields.splitWords(uptime).get(0)) * 1000);
    // Never before our own start: LXCFS shifts the uptime.
    return Math.max(now, LinuxProcess.self(process.root()).startTime() * MILLIS_PER_TICK)
        - process.startTime() * MILLIS_PER_TICK;
  }

  /** Why the process cannot run, or null if it can. */
  public static @Nullable String standstill(LinuxProcess process) throws IOException {
    List<String> state = process.status().words("State");
    if (state.contains("T") || state.contains("t")) {
      return "it is stopped, by a signal or a debugger";
    }
    String cgroups = process.readIfPresent("cgroup");
    for (String line : cgroups == null ? new String[0] : cgroups.split("\n", 0)) {
      String[] fields = line.split(":", 3);
      if (fields.length == 3
          && !fields[2].contains("/..")
          && isFrozen(process.root(), fields[1], fields[2])) {
        return "its cgroup is frozen, as in a paused container";
      }
    }
    // Where its cgroup is outside our cgroup namespace.
    String waitsIn = String.valueOf(process.readIfPresent("wchan"));
    return waitsIn.contains("refrigerator")
            || waitsIn.contains("do_freezer_trap")
            || waitsIn.equals("get_signal")
        ? "it is frozen, as in a paused container"
        : null;
  }

  private static boolean isFrozen(SystemRoot root, String controllers, String path) {
    if (controllers.contains("freezer")) {
      String state = root.readIfPresent("/sys/fs/cgroup/freezer" + path + "/freezer.state");
      return state != null && !state.equals("THAWED");
    }
    return controllers.isEmpty()
        && (root.readIfPresent("/sys/fs/cgroup" + path + "/cgroup.events")
                + " "
                + root.readIfPresent("/sys/fs/cgroup/unified" + path + "/cgroup.events"))
            .contains("frozen 1");
  }
}
