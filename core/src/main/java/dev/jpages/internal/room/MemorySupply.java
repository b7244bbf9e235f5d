package dev.jpages.internal.room;

import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tightest of the limits on a process's memory: the host's own, or that of a cgroup.
 *
 * @param file where the limit is set; null for the host
 * @param freeBytes what can be taken, with the page cache that the kernel would drop first
 */
public record MemorySupply(@Nullable String file, long limitBytes, long freeBytes) {
  // The JDK's own mapped files may be on the inactive list, and the JVM needs them.
  private static final long CODE_BYTES = 64 << 20;

  public static MemorySupply of(LinuxProcess process) throws IOException {
    return of(Limits.of(process));
  }

  /** The host alone, for a process whose cgroup cannot be read. */
  public static MemorySupply ofHost(SystemRoot root) throws IOException {
    Fields meminfo = Fields.parse(root.read("/proc/meminfo"));
    return new MemorySupply(
        null,
        Limits.known(meminfo.bytes("MemTotal"), "MemTotal"),
        Limits.known(meminfo.bytes("MemAvailable"), "MemAvailable"));
  }

  static MemorySupply of(Limits limits) throws IOException {
    MemorySupply tightest = ofHost(limits.root());
    List<String> groups = limits.cgroups("memory");
    for (String group : groups) {
      String at = group + "/memory.";
      tightest =
          tightest
              .orTighter(limits, at, "max", "current")
              .orTighter(limits, at, "high", "current")
              .orTighter(limits, at, "limit_in_bytes", "usage_in_bytes")
              .orTighter(limits, at, "memsw.limit_in_bytes", "memsw.usage_in_bytes")
              .orTighter(limits, at, "kmem.limit_in_bytes", "kmem.usage_in_bytes");
    }
    if (groups.isEmpty()) {
      return tightest;
    }
    String top = groups.get(groups.size() - 1) + "/memory.";
    return tightest
        .orHiddenAbove(limits, top, "hierarchical_memory_limit", "usage_in_bytes")
        .orHiddenAbove(limits, top, "hierarchical_memsw_limit", "memsw.usage_in_bytes");
  }

  /** Reads on from "is free". */
  public String where() {
    return file == null ? "on the host" : "under " + file;
  }

  private MemorySupply orTighter(Limits limits, String at, String limitFile, String usageFile)
      throws IOException {
    return orTighter(limits, at, at + limitFile, limits.limitIn(at + limitFile), usageFile);
  }

  /**
   * cgroup v1 tells the limit of an ancestor that no mount shows, though not what its other
   * children use.
   */
  private MemorySupply orHiddenAbove(Limits limits, String at, String field, String usageFile)
      throws IOException {
    Long limit = statOf(limits, at).number(field);
    return limit == null
        ? this
        : orTighter(limits, at, "a parent cgroup's " + field, limit, usageFile);
  }

  private MemorySupply orTighter(
      Limits limits, String at, String name, long limit, String usageFile) throws IOException {
    if (limit >= Limits.NONE) {
      return this;
    }
    long cache = usageFile.startsWith("kmem") ? 0 : droppableBytes(statOf(limits, at));
    long free = Math.max(0, limit - limits.numberIn(at + usageFile) + cache);
    return free < freeBytes ? new MemorySupply(ControlGroup.onTheHost(name), limit, free) : this;
  }

  /** Clean cache fills any limit in time, and does not mean that memory is short. */
  public static long droppableBytes(Fields stat) {
    long inactive = figure(stat, "inactive_file", "total_inactive_file");
    long active = figure(stat, "active_file", "total_active_file");
    long mapped = figure(stat, "file_mapped", "total_mapped_file");
    long unwritten =
        figure(stat, "file_dirty", "total_dirty")
            + figure(stat, "file_writeback", "total_writeback");
    long cache = Math.max(inactive - Math.min(mapped, CODE_BYTES), inactive + active - mapped);
    return Math.max(0, cache - unwritten);
  }

  private static long figure(Fields stat, String inVersion2, String inVersion1) {
    Long bytes = stat.number(stat.text(inVersion1) == null ? inVersion2 : inVersion1);
    return bytes == null ? 0 : bytes;
  }

  private static Fields statOf(Limits limits, String at) {
    String text = limits.root().readIfPresent(at + "stat");
    return Fields.parseCgroupFile(text == null ? "" : text);
  }
}
