package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How many processes the kernel has killed in a cgroup for want of memory. */
final class OomKills {
  private final SystemRoot root;
  private final Map<String, Long> before = new LinkedHashMap<>();

  /**
   * Takes the counts of the process's cgroup and its ancestors, which outlast a container's own.
   */
  OomKills(LinuxProcess process) {
    root = process.root();
    try {
      ControlGroup group = ControlGroup.of(process, MountEntry.read(root), "memory");
      for (int i = 0; group != null && i < group.directories().size(); i++) {
        String file =
            group.directories().get(i)
                + (group.version() == 1 ? "/memory.oom_control" : "/memory.events");
        Long count = countIn(file);
        if (count != null) {
          before.put(file, count);
        }
      }
    } catch (IOException hidden) {
      // A death is then told without a count.
    }
  }

  /** Such as "from 0 to 1"; null unless the nearest count that is still there has risen. */
  @Nullable String rise() {
    for (Map.Entry<String, Long> earlier : before.entrySet()) {
      Long now = countIn(earlier.getKey());
      if (now != null) {
        return now > earlier.getValue() ? "from " + earlier.getValue() + " to " + now : null;
      }
    }
    return null;
  }

  private @Nullable Long countIn(String file) {
    String text = root.readIfPresent(file);
    return text == null ? null : Fields.parseCgroupFile(text).number("oom_kill");
  }
}
