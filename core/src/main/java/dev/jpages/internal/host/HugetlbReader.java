package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the hugetlb pools. */
final class HugetlbReader {
  // The size of struct page on every 64-bit kernel that can optimise the vmemmap.
  private static final long STRUCT_PAGE = 64;

  private HugetlbReader() {}

  static Hugetlb read(
      SystemRoot root, Fields meminfo, List<Host.Node> nodes, @Nullable List<MountEntry> mounts)
      throws IOException {
    List<Hugetlb.Pool> pools = new ArrayList<>();
    long hvoBytes = 0;
    for (long size : Readings.sizesIn(root, Hugetlb.DIRECTORY)) {
      Hugetlb.Pool pool = pool(root, size, nodes);
      pools.add(pool);
      // One page of each huge page's metadata stays.
      hvoBytes +=
          pool.total() * Math.max(0, size / root.pageSize() * STRUCT_PAGE - root.pageSize());
    }
    if (pools.isEmpty()) {
      throw new CannotMeasure(Hugetlb.DIRECTORY + " is hidden, or this kernel has no hugetlb");
    }
    Readings in = new Readings(root);
    Long defaultSize = meminfo.bytes("Hugepagesize");
    if (defaultSize == null) {
      in.unknown.put("defaultPageSize", "/proc/meminfo gives no Hugepagesize");
    }
    if (mounts == null) {
      in.unknown.put("mounts", MountEntry.UNREADABLE);
    }
    Long hvo = in.number("hvoEnabled", "/proc/sys/vm/hugetlb_optimize_vmemmap");
    return new Hugetlb(
        defaultSize,
        pools,
        mounts == null ? null : hugetlbfs(mounts),
        in.number("shmGroup", "/proc/sys/vm/hugetlb_shm_group"),
        hvo == null ? null : hvo != 0,
        hvoBytes,
        in.unknown);
  }

  private static Hugetlb.Pool pool(SystemRoot root, long size, List<Host.Node> nodes)
      throws IOException {
    List<Hugetlb.NodePool> parts = new ArrayList<>();
    for (Host.Node node : nodes) {
      String at =
          Host.Node.DIRECTORY + "/node" + node.node() + "/hugepages" + Sizes.directory(size);
      // A node without memory has no pools.
      String total = root.readIfPresent(at + "/nr_hugepages");
      if (total != null) {
        parts.add(
            new Hugetlb.NodePool(
                node.node(),
                Readings.parse(total, at),
                Readings.number(root, at + "/free_hugepages"),
                Readings.number(root, at + "/surplus_hugepages")));
      }
    }
    String at = Hugetlb.DIRECTORY + Sizes.directory(size);
    String demote = root.readIfPresent(at + "/demote_size");
    return new Hugetlb.Pool(
        size,
        Readings.number(root, at + "/nr_hugepages"),
        Readings.number(root, at + "/free_hugepages"),
        Readings.number(root, at + "/resv_hugepages"),
        Readings.number(root, at + "/surplus_hugepages"),
        Readings.number(root, at + "/nr_overcommit_hugepages"),
        demote == null
            ? null
            : 1024 * Readings.parse(demote.replace("kB", ""), at + "/demote_size"),
        parts);
  }

  private static List<Hugetlb.Mount> hugetlbfs(List<MountEntry> mounts) {
    List<Hugetlb.Mount> found = new ArrayList<>();
    for (MountEntry mount : mounts) {
      if (mount.type().equals("hugetlbfs")) {
        found.add(new Hugetlb.Mount(mount.point(), mount.options()));
      }
    }
    return found;
  }
}
