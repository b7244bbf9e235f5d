package dev.jpages.internal.linux;

import java.io.IOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/** Finds the mappings whose kind {@code maps} does not state, by their names and their mounts. */
public final class MappingKinds {
  private MappingKinds() {}

  /** The hugetlb mappings. Reads smaps only where names and mounts do not tell. */
  public static RangeSet hugetlb(Snapshot snapshot) throws IOException {
    if (Objects.equals(snapshot.status().bytes("HugetlbPages"), 0L)) {
      return RangeSet.EMPTY;
    }
    RangeSet unclear =
        RangeSet.of(
            snapshot.mappings(),
            m -> m.isSysvOrMemfd() && !m.path().startsWith("/memfd:java_heap"));
    if (!unclear.isEmpty() || snapshot.hasReadSmaps()) {
      return MappingUsage.rangesOf(snapshot.smaps(), usage -> usage.has("ht"));
    }
    Set<Long> devices = devices(snapshot.process(), "hugetlbfs");
    return RangeSet.of(
        snapshot.mappings(),
        m ->
            m.path().startsWith("/anon_hugepage")
                || m.path().startsWith("/memfd:java_heap.hugetlb")
                || (m.inode() != 0 && devices.contains(m.device())));
  }

  /**
   * The shared memory that may be in swap: anonymous, System V, a memfd, or a file on any tmpfs.
   * Its swapped pages leave no trace in the page tables.
   */
  public static RangeSet swappableShmem(Snapshot snapshot) throws IOException {
    if (!snapshot.process().root().swapInUse()) {
      return RangeSet.EMPTY;
    }
    Set<Long> devices = devices(snapshot.process(), "tmpfs");
    return RangeSet.of(
            snapshot.mappings(),
            m ->
                m.shared()
                    && m.inode() != 0
                    && (!m.isFile()
                        || m.path().startsWith("/dev/shm/")
                        || devices.contains(m.device())))
        .minus(hugetlb(snapshot));
  }

  /** The devices of the process's mounts of a file system without a disk, whose major is 0. */
  private static Set<Long> devices(LinuxProcess process, String type) throws IOException {
    Set<Long> devices = new HashSet<>();
    String mark = " - " + type + " ";
    try (Lines mounts = process.lines("mountinfo")) {
      for (String line; (line = mounts.next()) != null; ) {
        if (line.contains(mark)) {
          String device = Fields.splitWords(line).get(2);
          devices.add(Long.valueOf(device.substring(device.indexOf(':') + 1)));
        }
      }
    }
    return devices;
  }
}
