package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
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

  /** Under Yama a user may attach to their JVM and read its page tables, but not its memory. */
  public static boolean isMemoryOpen(LinuxProcess process) throws IOException {
    try {
      new FileInputStream(process.path("mem").toFile()).close();
      return true;
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  /** Why the process cannot run, or null if it can. */
  public static @Nullable String standstill(LinuxProcess process) throws IOException {
    List<String> state = process.status().words("State");
    if (state.contains("T") || state.contains("t")) {
      return "it is stopped, by a signal or a debugger";
    }
    if (isInFrozenCgroup(process)) {
      return "its cgroup is frozen, as in a paused container";
    }
    // For a cgroup that cannot be found.
    String waitsIn = String.valueOf(process.readIfPresent("wchan"));
    return waitsIn.contains("refrigerator")
            || waitsIn.contains("do_freezer_trap")
            || waitsIn.equals("get_signal")
        ? "it is frozen, as in a paused container"
        : null;
  }

  private static boolean isInFrozenCgroup(LinuxProcess process) {
    SystemRoot root = process.root();
    List<MountEntry> mounts = MountEntry.read(root);
    // Version 1 has a controller for it. Version 2, which may be mounted beside it, has none.
    for (String controller : List.of("freezer", "none")) {
      try {
        ControlGroup group = ControlGroup.of(process, mounts, controller);
        String at = group == null ? "" : group.directories().get(0);
        String state = root.readIfPresent(at + "/freezer.state");
        if ((state != null && !state.equals("THAWED"))
            || String.valueOf(root.readIfPresent(at + "/cgroup.events")).contains("frozen 1")) {
          return true;
        }
      } catch (IOException hidden) {
        // The place where it waits tells too.
      }
    }
    return false;
  }
}
