package dev.jpages.internal.linux;

import dev.jpages.internal.text.NumberList;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A process's cgroup under one controller, found through the reader's own mounts.
 *
 * @param version 1 or 2
 * @param directories its own directory, then those of its ancestors as far as they are visible
 */
public record ControlGroup(int version, String path, List<String> directories) {
  /** Finds the group; {@code groups} is the text of the process's {@code cgroup} file. */
  public static ControlGroup find(
      SystemRoot root, String groups, @Nullable List<MountEntry> mounts, String controller)
      throws CannotMeasure {
    String v1 = null;
    String v2 = null;
    for (String line : NumberList.split(groups, '\n')) {
      int first = line.indexOf(':');
      int second = line.indexOf(':', first + 1);
      if (line.startsWith("0::")) {
        v2 = line.substring(3);
      } else if (second > 0 && lists(line.substring(first + 1, second), controller)) {
        v1 = line.substring(second + 1);
      }
    }
    String path = v1 != null ? v1 : v2;
    if (path == null) {
      throw new CannotMeasure("no cgroup hierarchy has the " + controller + " controller");
    }
    if (!path.startsWith("/") || (path + "/").contains("/../")) {
      throw new CannotMeasure(
          "its cgroup lies outside this cgroup namespace; run jpages on the host");
    }
    if (mounts == null) {
      throw new CannotMeasure(MountEntry.UNREADABLE);
    }
    int version = v1 != null ? 1 : 2;
    for (MountEntry mount : mounts) {
      String top = mount.root().equals("/") ? "" : mount.root();
      if ((version == 2
              ? mount.type().equals("cgroup2")
              : mount.type().equals("cgroup") && lists(mount.options(), controller))
          && (path + "/").startsWith(top + "/")) {
        String below = path.equals("/") ? "" : path.substring(top.length());
        if (isDirectory(root, mount.point() + below)) {
          List<String> directories = new ArrayList<>();
          for (int end = below.length(); end >= 0; end = below.lastIndexOf('/', end - 1)) {
            directories.add(mount.point() + below.substring(0, end));
          }
          return new ControlGroup(version, path, directories);
        }
      }
    }
    throw new CannotMeasure("no mount here shows its " + controller + " cgroup");
  }

  private static boolean isDirectory(SystemRoot root, String directory) {
    try {
      return root.path(directory).toFile().isDirectory();
    } catch (InvalidPathException e) {
      // The name holds a character that this locale cannot encode.
      return false;
    }
  }

  private static boolean lists(String names, String name) {
    return ("," + names + ",").contains("," + name + ",");
  }
}
