package dev.jpages.internal.cli.command.collapse;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingKinds;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.sample.Populated;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The huge-page blocks to collapse, in address order. */
public record Plan(long blockBytes, List<Block> blocks) {
  /**
   * One aligned block.
   *
   * @param growthBytes the holes that the kernel will fill
   */
  public record Block(long start, long growthBytes) {}

  private record FileBlock(long device, long inode, long offset) {}

  /** The blocks that lie wholly in the ranges and in one mapping, have a page, and are not huge. */
  public static Plan of(LinuxProcess process, RangeSet ranges, ScanIoctl.Opener scan)
      throws IOException {
    long size = process.root().pmdSize();
    long pageSize = process.root().pageSize();
    Snapshot snapshot = Snapshot.of(process);
    List<Block> blocks = new ArrayList<>();
    Set<FileBlock> seen = new HashSet<>();
    RangeSet candidates =
        Populated.within(ranges, snapshot, scan)
            .intersect(ranges)
            .minus(MappingKinds.hugetlb(snapshot))
            .minus(huge(snapshot, scan, ranges));
    try (Pagemap pagemap = new Pagemap(process)) {
      for (Mapping mapping : snapshot.mappings()) {
        RangeSet own =
            mapping.accessible()
                ? candidates.intersect(RangeSet.of(mapping.start(), mapping.end()))
                : RangeSet.EMPTY;
        for (int i = 0; i < own.count(); i++) {
          for (long start = (own.start(i) + size - 1) & -size;
              start + size <= own.end(i);
              start += size) {
            long resident = residentPages(pagemap, start, size / pageSize, pageSize) * pageSize;
            if (resident > 0) {
              // ZGC before JDK 21 maps a block three times; each view needs a call, but holes fill
              // once.
              boolean first =
                  !mapping.shared()
                      || seen.add(
                          new FileBlock(
                              mapping.device(),
                              mapping.inode(),
                              mapping.offset() + start - mapping.start()));
              blocks.add(new Block(start, first ? size - resident : 0));
            }
          }
        }
      }
    }
    return new Plan(size, blocks);
  }

  /** What is known to be huge already. Collapsing the rest of what is huge costs only the call. */
  private static RangeSet huge(Snapshot snapshot, ScanIoctl.Opener scan, RangeSet ranges)
      throws IOException {
    return Evidence.PAGEMAP_SCAN.obstacle(snapshot, scan) == null
        ? Populated.blocksWith(PagemapScan.HUGE, ranges, snapshot, scan)
        : RangeSet.EMPTY;
  }

  /** The pages that a collapse replaces. It adds to the zero page and to one shared with a fork. */
  private static long residentPages(Pagemap pagemap, long start, long pages, long pageSize)
      throws IOException {
    long[] entries = new long[(int) Math.min(pages, Pagemap.BATCH)];
    long resident = 0;
    for (long done = 0; done < pages; done += entries.length) {
      pagemap.read(start + done * pageSize, entries, entries.length);
      for (long entry : entries) {
        if (Pagemap.isPresent(entry)
            && (entry & (Pagemap.EXCLUSIVE | Pagemap.FILE_OR_SHARED)) != 0) {
          resident++;
        }
      }
    }
    return resident;
  }

  /** The most that the resident size can grow. */
  public long growthBytes() {
    return blocks.stream().mapToLong(Block::growthBytes).sum();
  }

  /** This plan without the blocks that would take its growth past the budget. */
  public Plan within(long budgetBytes) {
    List<Block> kept = new ArrayList<>();
    long left = budgetBytes;
    for (Block block : blocks) {
      if (block.growthBytes() <= left) {
        kept.add(block);
        left -= block.growthBytes();
      }
    }
    return new Plan(blockBytes, kept);
  }
}
