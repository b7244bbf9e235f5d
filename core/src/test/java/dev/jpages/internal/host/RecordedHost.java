package dev.jpages.internal.host;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Thp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** A tree of /proc and /sys files in the form that Linux 6.12 gives them: two nodes, process 42. */
public final class RecordedHost {
  public static final String THP = Thp.DIRECTORY;
  public static final String POOL = Hugetlb.DIRECTORY + "/hugepages-2048kB";
  public static final String GROUP = "/sys/fs/cgroup/pods/app";

  private final Path directory;
  private final Map<String, String> files = new TreeMap<>();

  public RecordedHost(Path directory) {
    this.directory = directory;
    with("/proc/sys/kernel/osrelease", "6.12.0");
    with("/proc/self/maps", "1000-2000 r--p 00000000 00:00 0");
    with(
        "/proc/self/mountinfo",
        """
        25 1 0:22 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate
        26 1 0:23 / /mnt/huge\\040pages rw - hugetlbfs none rw,pagesize=2M\
        """);
    with(
        "/proc/meminfo",
        """
        MemTotal:       16777216 kB
        MemFree:         8388608 kB
        MemAvailable:    9437184 kB
        SwapTotal:       1048576 kB
        SwapFree:         524288 kB
        Hugepagesize:       2048 kB\
        """);
    with(
        "/proc/vmstat",
        "nr_free_pages 9\ncompact_stall 3\nthp_fault_alloc 70\nthp_fault_fallback 5");
    with(
        "/proc/buddyinfo",
        """
        Node 0, zone      DMA      0      0      0      0      0      0      0      0      1      1      3
        Node 0, zone   Normal    245    592   2085   1761    831    637    316    197    129     57   1000
        Node 1, zone   Normal      2      0      3      2      3      3      3      1      1      2   1000\
        """);
    with("/proc/swaps", "Filename Type Size Used Priority\n/swap\\040file file 1048576 524288 5");
    with("/proc/sys/vm/max_map_count", 65530).with("/proc/sys/vm/swappiness", 60);
    with("/proc/sys/vm/compaction_proactiveness", 20)
        .with("/proc/sys/vm/hugetlb_optimize_vmemmap", 1);
    with(THP + "/enabled", "always [madvise] never").with(THP + "/hpage_pmd_size", 2 << 20);
    with(THP + "/defrag", "always defer defer+madvise [madvise] never");
    with(THP + "/shmem_enabled", "always within_size advise [never] deny force");
    with(THP + "/hugepages-2048kB/enabled", "always [inherit] madvise never");
    with(THP + "/hugepages-64kB/enabled", "always inherit madvise [never]");
    with(THP + "/khugepaged/pages_to_scan", 4096)
        .with(THP + "/khugepaged/scan_sleep_millisecs", 10000);
    with(Host.Node.DIRECTORY + "/online", "0-1");
    for (int node = 0; node < 2; node++) {
      with(Host.Node.DIRECTORY + "/node" + node + "/cpulist", node == 0 ? "0-3" : "4-7");
      with(
          Host.Node.DIRECTORY + "/node" + node + "/meminfo",
          "Node %d MemTotal: 8388608 kB\nNode %d MemFree: 4194304 kB".formatted(node, node));
    }
    pool(2 << 20, 0, 0, 0, 0, 0).pool(1 << 30, 0, 0, 0, 0, 0);
    with("/proc/42/maps", "c0000000-100000000 rw-p 00000000 00:00 0");
    with(
        "/proc/42/numa_maps",
        "c0000000 default anon=200 dirty=200 N0=150 N1=50 kernelpagesize_kB=4");
    with("/proc/42/environ", "HOME=/\0")
        .with("/proc/42/cgroup", "0::/pods/app")
        .with(GROUP + "/memory.max", "max");
    status(1, "0-7", "0-1");
  }

  public RecordedHost with(String path, Object content) {
    files.put(path, content + "\n");
    return this;
  }

  /** arm64 with 64 KiB pages: huge pages of 512 MiB, and contiguous ones of 2 MiB. */
  public RecordedHost with64KibPages() {
    without(THP + "/hugepages-").without(Hugetlb.DIRECTORY);
    with("/proc/self/maps", "10000-20000 r--p 00000000 00:00 0");
    with(THP + "/hpage_pmd_size", 512 << 20);
    with(THP + "/hugepages-524288kB/enabled", "always [inherit] madvise never");
    with(THP + "/hugepages-2048kB/enabled", "always inherit madvise [never]");
    with("/proc/meminfo", files.get("/proc/meminfo").replace("    2048 kB", "524288 kB"));
    with("/proc/buddyinfo", "Node 0, zone Normal 0 0 0 0 0 0 0 0 0 0 0 0 0 16");
    return pool(2 << 20, 0, 0, 0, 0, 0).pool(512 << 20, 0, 0, 0, 0, 0);
  }

  /** Sets the limit of the process's cgroup, and its use. */
  public RecordedHost limit(long limitBytes, long usedBytes) {
    return with(GROUP + "/memory.max", limitBytes).with(GROUP + "/memory.current", usedBytes);
  }

  public RecordedHost without(String prefix) {
    files.keySet().removeIf(path -> path.startsWith(prefix));
    return this;
  }

  public RecordedHost status(int thpEnabled, String cpus, String nodes) {
    return with(
        "/proc/42/status",
        "THP_enabled:\t%d\nCpus_allowed_list:\t%s\nMems_allowed_list:\t%s"
            .formatted(thpEnabled, cpus, nodes));
  }

  public RecordedHost pool(
      long size, long total0, long free0, long total1, long free1, long reserved) {
    String name = "/hugepages-" + size / 1024 + "kB";
    counts(Hugetlb.DIRECTORY + name, total0 + total1, free0 + free1);
    counts(Host.Node.DIRECTORY + "/node0/hugepages" + name, total0, free0);
    counts(Host.Node.DIRECTORY + "/node1/hugepages" + name, total1, free1);
    return with(Hugetlb.DIRECTORY + name + "/resv_hugepages", reserved)
        .with(Hugetlb.DIRECTORY + name + "/nr_overcommit_hugepages", 0);
  }

  private void counts(String at, long total, long free) {
    with(at + "/nr_hugepages", total)
        .with(at + "/free_hugepages", free)
        .with(at + "/surplus_hugepages", 0);
  }

  public Host read() {
    return read(true);
  }

  /** Writes the tree afresh and reads it. */
  public Host read(boolean cheapToWalk) {
    try {
      SystemRoot root = new SystemRoot(Files.createTempDirectory(directory, "root"));
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.createDirectories(root.path(file.getKey()).getParent());
        Files.writeString(root.path(file.getKey()), file.getValue());
      }
      LinuxProcess process = LinuxProcess.of(root, 42);
      return HostReader.read(
          process, process.maps(), RangeSet.of(0xc0000000L, 1L << 32), cheapToWalk, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
