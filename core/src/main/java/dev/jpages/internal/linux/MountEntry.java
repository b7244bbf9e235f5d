package dev.jpages.internal.linux;

import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A line of {@code mountinfo}.
 *
 * @param root the directory of the file system that shows at {@code point}
 * @param options those of the file system, not of this mount
 */
public record MountEntry(String root, String point, String type, String options) {
  public static final String UNREADABLE = "/proc/self/mountinfo cannot be read";

  /** The reader's own cgroup and hugetlbfs mounts; never the target's, which it could rearrange. */
  public static @Nullable List<MountEntry> read(SystemRoot root) {
    return read(LinuxProcess.self(root));
  }

  /**
   * Another process's cgroup mounts in the usual place. Other names are not trusted, as a printed
   * fix holds them.
   */
  static List<MountEntry> standardCgroupsOf(LinuxProcess process) {
    List<MountEntry> standard = new ArrayList<>();
    for (MountEntry mount : Objects.requireNonNullElse(read(process), List.<MountEntry>of())) {
      if ((mount.point + "/").startsWith("/sys/fs/cgroup/")) {
        standard.add(mount);
      }
    }
    return standard;
  }

  private static @Nullable List<MountEntry> read(LinuxProcess process) {
    List<MountEntry> mounts = new ArrayList<>();
    try (Lines lines = process.lines("mountinfo")) {
      for (String line; (line = lines.next()) != null; ) {
        MountEntry mount =
            line.contains(" - cgroup") || line.contains(" - hugetlbfs ") ? parse(line) : null;
        if (mount != null) {
          mounts.add(mount);
        }
      }
      return mounts;
    } catch (IOException e) {
      return null;
    }
  }

  public static @Nullable MountEntry parse(String line) {
    // Only a space parts the fields: the kernel leaves most control characters in a path as they
    // are.
    List<String> words = NumberList.split(line, ' ');
    int dash = words.indexOf("-");
    return dash < 6 || dash + 3 >= words.size()
        ? null
        : new MountEntry(
            unescape(words.get(3)),
            unescape(words.get(4)),
            words.get(dash + 1),
            words.get(dash + 3));
  }

  /** A path as the kernel's tables of mounts and swap areas write it. */
  public static String unescape(String path) {
    return path.replace("\\040", " ")
        .replace("\\011", "\t")
        .replace("\\012", "\n")
        .replace("\\134", "\\");
  }
}
