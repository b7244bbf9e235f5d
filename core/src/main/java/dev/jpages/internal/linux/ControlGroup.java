package dev.jpages.internal.linux;

import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A process's cgroup under one controller.
 *
 * @param version 1 or 2
 * @param directories its own directory, then those of its ancestors as far as they are visible
 */
public record ControlGroup(int version, String path, List<String> directories) {
  // The first process is outside our cgroup namespace, if any is.
  private static final String FIRST_PROCESS_ROOT = "/proc/1/root";

  /** Null if the kernel has no such controller. The mounts are the reader's own. */
  public static @Nullable ControlGroup of(
      LinuxProcess process, @Nullable List<MountEntry> mounts, String controller)
      throws IOException {
    String groups = process.path("cgroup").toFile().exists() ? process.read("cgroup") : "";
    return named(groups, controller) == null
        ? null
        : find(process.root(), groups, mounts, controller);
  }

  /** Finds the group; {@code groups} is the text of the process's {@code cgroup} file. */
  public static ControlGroup find(
      SystemRoot root, String groups, @Nullable List<MountEntry> mounts, String controller)
      throws CannotMeasure {
    ControlGroup named = named(groups, controller);
    if (named == null) {
      throw new CannotMeasure("no cgroup hierarchy has the " + controller + " controller");
    }
    if (mounts == null) {
      throw new CannotMeasure(MountEntry.UNREADABLE);
    }
    boolean outside = (named.path + "/").contains("/../");
    ControlGroup found = named.under(root, mounts, "", controller);
    if (found == null && outside) {
      found =
          named.under(
              root,
              MountEntry.standardCgroupsOf(LinuxProcess.of(root, 1)),
              FIRST_PROCESS_ROOT,
              controller);
    }
    if (found == null) {
      throw new CannotMeasure(
          outside
              ? "its cgroup lies outside this cgroup namespace; run jpages on the host"
              : "no mount here shows its " + controller + " cgroup");
    }
    return found;
  }

  /** The name of a file in one of the {@link #directories}, for somebody who works on the host. */
  public static String onTheHost(String file) {
    return file.startsWith(FIRST_PROCESS_ROOT) ? file.substring(FIRST_PROCESS_ROOT.length()) : file;
  }

  /** The group as a {@code cgroup} file names it, without directories. Version 1 comes first. */
  static @Nullable ControlGroup named(String groups, String controller) {
    ControlGroup unified = null;
    for (String line : NumberList.split(groups, '\n')) {
      int first = line.indexOf(':');
      int second = line.indexOf(':', first + 1);
      if (line.startsWith("0::/")) {
        unified = new ControlGroup(2, line.substring(second + 1), List.of());
      } else if (second > 0 && lists(line.substring(first + 1, second), controller)) {
        return new ControlGroup(1, line.substring(second + 1), List.of());
      }
    }
    return unified;
  }

  /** This group under the first of the mounts that shows it. */
  private @Nullable ControlGroup under(
      SystemRoot root, List<MountEntry> mounts, String prefix, String controller) {
    for (MountEntry mount : mounts) {
      if (!isOfHierarchy(mount, controller)) {
        continue;
      }
      String point = prefix + mount.point();
      boolean fromAbove = CgroupNamespace.isAbove(mount.root());
      String below =
          fromAbove
              ? CgroupNamespace.resolve(root, point, mount.root(), path, controller)
              : pathBelow(mount.root());
      if (below != null && isDirectory(root, point + below)) {
        List<String> chain = new ArrayList<>();
        for (int end = below.length(); end >= 0; end = below.lastIndexOf('/', end - 1)) {
          chain.add(point + below.substring(0, end));
        }
        return new ControlGroup(version, fromAbove && !below.isEmpty() ? below : path, chain);
      }
    }
    return null;
  }

  private boolean isOfHierarchy(MountEntry mount, String controller) {
    return version == 2
        ? mount.type().equals("cgroup2")
        : mount.type().equals("cgroup") && lists(mount.options(), controller);
  }

  /** Null if this group is not below the other; empty if it is the other. */
  private @Nullable String pathBelow(String ancestor) {
    String top = ancestor.equals("/") ? "" : ancestor;
    if (!(path + "/").startsWith(top + "/")) {
      return null;
    }
    String below = path.equals("/") ? "" : path.substring(top.length());
    return (below + "/").contains("/../") ? null : below;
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
