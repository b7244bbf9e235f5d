package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.room.MemorySupply;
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
        addMemory(at, "limit_in_bytes", "usage_in_bytes");
        addMemory(at, "memsw.limit_in_bytes", "memsw.usage_in_bytes");
      } else {
        addMemory(at, "max", "current");
        addMemory(at, "high", "current");
      }
    }
    if (group.version() == 1) {
      addHiddenAncestor(group.directories().get(group.directories().size() - 1));
    }
    return new Placement.Cgroup(group.version(), group.path(), swappiness(), limits);
  }

  Placement.Cgroup hugetlb(List<Hugetlb.Pool> pools) throws IOException {
    String limit = group.version() == 1 ? ".limit_in_bytes" : ".max";
    String usage = group.version() == 1 ? ".usage_in_bytes" : ".current";
    for (String at : group.directories()) {
      for (Hugetlb.Pool pool : pools) {
        long size = pool.pageSize();
        String stem = at + "/hugetlb." + sizeName(size);
        addHugetlb(stem + limit, stem + usage, size, stem + ".rsvd" + usage);
        addHugetlb(stem + ".rsvd" + limit, stem + ".rsvd" + usage, size, null);
      }
    }
    return new Placement.Cgroup(group.version(), group.path(), null, limits);
  }

  private static String sizeName(long bytes) {
    if (bytes >= 1L << 30) {
      return (bytes >> 30) + "GB";
    }
    return bytes >= 1L << 20 ? (bytes >> 20) + "MB" : (bytes >> 10) + "KB";
  }

  private Placement.@Nullable Setting swappiness() throws IOException {
    String file = group.directories().get(0) + "/memory.swappiness";
    String text = group.version() == 1 ? root.readIfPresent(file) : null;
    return text == null
        ? null
        : new Placement.Setting(ControlGroup.onTheHost(file), Readings.parse(text, file));
  }

  private void addMemory(String at, String limitName, String usageName) throws IOException {
    String file = at + "/memory." + limitName;
    long limit = limitIn(file);
    if (limit < NO_LIMIT) {
      limits.add(memoryLimit(file, limit, at, usageName));
    }
  }

  /** cgroup v1 tells the limit of an ancestor that no mount shows, though not what else uses it. */
  private void addHiddenAncestor(String top) throws IOException {
    Fields stat = stat(top);
    Long inherited = stat == null ? null : stat.number("hierarchical_memory_limit");
    if (inherited != null && inherited < limitIn(top + "/memory.limit_in_bytes")) {
      limits.add(memoryLimit(top + "/memory.stat", inherited, top, "usage_in_bytes"));
    }
  }

  private Placement.Limit memoryLimit(String file, long limit, String at, String usageName)
      throws IOException {
    Fields stat = stat(at);
    return new Placement.Limit(
        ControlGroup.onTheHost(file),
        limit,
        Readings.number(root, at + "/memory." + usageName),
        stat == null ? null : MemorySupply.droppableBytes(stat),
        null,
        null);
  }

  private @Nullable Fields stat(String at) {
    String text = root.readIfPresent(at + "/memory.stat");
    return text == null ? null : Fields.parseCgroupFile(text);
  }

  private void addHugetlb(
      String file, String usageFile, long pageSize, @Nullable String reservedFile)
      throws IOException {
    long limit = limitIn(file);
    if (limit < NO_LIMIT) {
      String reserved = reservedFile == null ? null : root.readIfPresent(reservedFile);
      limits.add(
          new Placement.Limit(
              ControlGroup.onTheHost(file),
              limit,
              Readings.number(root, usageFile),
              null,
              pageSize,
              reserved == null ? null : Readings.parse(reserved, file)));
    }
  }

  /** The file is missing where the controller is off; one that is there must be read. */
  private long limitIn(String file) throws IOException {
    if (!root.path(file).toFile().exists()) {
      return NO_LIMIT;
    }
    String text = root.read(file);
    return text.equals("max") ? NO_LIMIT : Math.min(NO_LIMIT, Readings.parse(text, file));
  }
}
