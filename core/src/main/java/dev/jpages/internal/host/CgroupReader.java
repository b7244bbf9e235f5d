package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a process's cgroup limits, v1 and v2, through the reader's own mounts. */
final class CgroupReader {
  // "No limit" is "max", or 2^63 rounded down to a page.
  private static final long NO_LIMIT = 1L << 62;

  private final SystemRoot root;
  private final long version;
  private final String path;
  private final List<String> directories = new ArrayList<>();
  private final List<Placement.Limit> limits = new ArrayList<>();

  /** Finds the group under one controller; {@code groups} is the process's {@code cgroup} file. */
  CgroupReader(SystemRoot root, String groups, @Nullable List<MountEntry> mounts, String controller)
      throws CannotMeasure {
    this.root = root;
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
    String found = v1 != null ? v1 : v2;
    if (found == null) {
      throw new CannotMeasure("no cgroup hierarchy has the " + controller + " controller");
    }
    version = v1 != null ? 1 : 2;
    path = found;
    if (!path.startsWith("/") || (path + "/").contains("/../")) {
      throw new CannotMeasure(
          "its cgroup lies outside this cgroup namespace; run jpages on the host");
    }
    if (mounts == null) {
      throw new CannotMeasure(MountEntry.UNREADABLE);
    }
    locate(mounts, controller);
  }

  private void locate(List<MountEntry> mounts, String controller) throws CannotMeasure {
    for (MountEntry mount : mounts) {
      String top = mount.root().equals("/") ? "" : mount.root();
      if ((version == 2
              ? mount.type().equals("cgroup2")
              : mount.type().equals("cgroup") && lists(mount.options(), controller))
          && (path + "/").startsWith(top + "/")) {
        String below = path.equals("/") ? "" : path.substring(top.length());
        if (isDirectory(mount.point() + below)) {
          for (int end = below.length(); end >= 0; end = below.lastIndexOf('/', end - 1)) {
            directories.add(mount.point() + below.substring(0, end));
          }
          return;
        }
      }
    }
    throw new CannotMeasure("no mount here shows its " + controller + " cgroup");
  }

  private boolean isDirectory(String directory) {
    try {
      return root.path(directory).toFile().isDirectory();
    } catch (InvalidPathException e) {
      // The name holds a character that this locale cannot encode.
      return false;
    }
  }

  Placement.Cgroup memory() throws IOException {
    for (String at : directories) {
      if (version == 1) {
        add(at + "/memory.limit_in_bytes", at + "/memory.usage_in_bytes", null, null);
      } else {
        add(at + "/memory.max", at + "/memory.current", null, null);
        add(at + "/memory.high", at + "/memory.current", null, null);
      }
    }
    return new Placement.Cgroup(version, path, limits);
  }

  Placement.Cgroup hugetlb(List<Hugetlb.Pool> pools) throws IOException {
    String limit = version == 1 ? ".limit_in_bytes" : ".max";
    String usage = version == 1 ? ".usage_in_bytes" : ".current";
    for (String at : directories) {
      for (Hugetlb.Pool pool : pools) {
        long size = pool.pageSize();
        String stem =
            at
                + "/hugetlb."
                + (size >= 1L << 30
                    ? (size >> 30) + "GB"
                    : size >= 1L << 20 ? (size >> 20) + "MB" : (size >> 10) + "KB");
        add(stem + limit, stem + usage, size, stem + ".rsvd" + usage);
        add(stem + ".rsvd" + limit, stem + ".rsvd" + usage, size, null);
      }
    }
    return new Placement.Cgroup(version, path, limits);
  }

  private void add(
      String file, String usageFile, @Nullable Long pageSize, @Nullable String reservedFile)
      throws IOException {
    // The file is missing where the controller is off; one that is there must be read.
    if (!root.path(file).toFile().exists()) {
      return;
    }
    String text = root.read(file);
    long limit = text.equals("max") ? NO_LIMIT : Readings.parse(text, file);
    if (limit < NO_LIMIT) {
      String reserved = reservedFile == null ? null : root.readIfPresent(reservedFile);
      limits.add(
          new Placement.Limit(
              file,
              limit,
              Readings.number(root, usageFile),
              pageSize,
              reserved == null ? null : Readings.parse(reserved, file)));
    }
  }

  private static boolean lists(String names, String name) {
    return ("," + names + ",").contains("," + name + ",");
  }
}
