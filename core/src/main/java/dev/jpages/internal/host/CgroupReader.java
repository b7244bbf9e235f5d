package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a process's cgroup limits, v1 and v2, through the reader's own mounts. */
final class CgroupReader {
  // "No limit" is "max", or 2^63 rounded down to a page.
  private static final long NO_LIMIT = 1L << 62;

  private final SystemRoot root;
  private final ControlGroup group;
  private final List<Placement.Limit> limits = new ArrayList<>();

  /** Finds the group under one controller; {@code groups} is the process's {@code cgroup} file. */
  CgroupReader(SystemRoot root, String groups, @Nullable List<MountEntry> mounts, String controller)
      throws CannotMeasure {
    this.root = root;
    group = ControlGroup.find(root, groups, mounts, controller);
  }

  Placement.Cgroup memory() throws IOException {
    for (String at : group.directories()) {
      if (group.version() == 1) {
        add(at + "/memory.limit_in_bytes", at + "/memory.usage_in_bytes", null, null);
      } else {
        add(at + "/memory.max", at + "/memory.current", null, null);
        add(at + "/memory.high", at + "/memory.current", null, null);
      }
    }
    return new Placement.Cgroup(group.version(), group.path(), limits);
  }

  Placement.Cgroup hugetlb(List<Hugetlb.Pool> pools) throws IOException {
    String limit = group.version() == 1 ? ".limit_in_bytes" : ".max";
    String usage = group.version() == 1 ? ".usage_in_bytes" : ".current";
    for (String at : group.directories()) {
      for (Hugetlb.Pool pool : pools) {
        long size = pool.pageSize();
        String stem = at + "/hugetlb." + sizeName(size);
        add(stem + limit, stem + usage, size, stem + ".rsvd" + usage);
        add(stem + ".rsvd" + limit, stem + ".rsvd" + usage, size, null);
      }
    }
    return new Placement.Cgroup(group.version(), group.path(), limits);
  }

  private static String sizeName(long bytes) {
    if (bytes >= 1L << 30) {
      return (bytes >> 30) + "GB";
    }
    return bytes >= 1L << 20 ? (bytes >> 20) + "MB" : (bytes >> 10) + "KB";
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
}
