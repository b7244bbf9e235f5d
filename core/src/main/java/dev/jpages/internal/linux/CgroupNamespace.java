package dev.jpages.internal.linux;

import dev.jpages.internal.text.NumberList;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups outside our cgroup namespace, such as other pods. The kernel names them from the
 * namespace's root, as in "/../pod", and does not tell where that root is. So we look for
 * ourselves.
 */
final class CgroupNamespace {
  // By mount point. A process never leaves its namespace, and the search reads many directories.
  private static final Map<Path, String> ROOTS = new ConcurrentHashMap<>();

  private CgroupNamespace() {}

  /** Whether a mount's root, such as "/../..", is an ancestor of the namespace's. */
  static boolean isAbove(String mountRoot) {
    return !mountRoot.isEmpty() && mountRoot.replace("/..", "").isEmpty();
  }

  /** A group's path below the point of such a mount; null if it is not there. */
  static @Nullable String resolve(
      SystemRoot root, String point, String mountRoot, String path, String controller) {
    String resolved = ROOTS.get(root.path(point));
    if (resolved == null) {
      LinuxProcess self = LinuxProcess.self(root);
      ControlGroup own =
          ControlGroup.named(String.valueOf(self.readIfPresent("cgroup")), controller);
      resolved =
          own == null
              ? null
              : search(self, own.path(), point, "", mountRoot.length() / "/..".length());
      if (resolved == null) {
        return null;
      }
      ROOTS.put(root.path(point), resolved);
    }
    for (String name : NumberList.split(path, '/')) {
      if (name.equals("..") && resolved.isEmpty()) {
        return null;
      }
      if (name.equals("..")) {
        resolved = resolved.substring(0, resolved.lastIndexOf('/'));
      } else if (!name.isEmpty()) {
        resolved += "/" + name;
      }
    }
    return resolved;
  }

  /** The directory, so many levels below {@code from}, under which our own group has us in it. */
  private static @Nullable String search(
      LinuxProcess self, String ownPath, String point, String from, int levels) {
    if (levels == 0) {
      String members = self.root().readIfPresent(point + from + ownPath + "/cgroup.procs");
      return members != null && Fields.splitWords(members).contains(Long.toString(self.pid()))
          ? from
          : null;
    }
    for (String name : self.root().list(point + from)) {
      String found = search(self, ownPath, point, from + "/" + name, levels - 1);
      if (found != null) {
        return found;
      }
    }
    return null;
  }
}
