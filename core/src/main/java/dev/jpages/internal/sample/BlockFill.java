package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the partly filled PMD blocks, whose holes would be filled if they became huge. */
final class BlockFill implements PageSink {
  /** The JVM aligns these and commits them in whole blocks once it is told to use huge pages. */
  private static final List<String> ALIGNED_BY_THE_JVM =
      List.of(Area.HEAP, Area.CODE_CACHE, Area.GC_TABLES);

  private final Snapshot snapshot;
  private final long pmdSize;

  /** Resident bytes by the start of their block. Runs that fill a block whole are left out. */
  private final Map<Long, long[]> residentOfBlock = new HashMap<>();

  private long lastBlock = -1;
  private long[] lastResident = {0};

  BlockFill(Snapshot snapshot) {
    this.snapshot = snapshot;
    pmdSize = snapshot.pmdSize();
  }

  @Override
  public void run(long start, long end, Backing backing) {
    if (backing == Backing.SMALL) {
      long firstBoundary = Math.min(end, (start + pmdSize - 1) & -pmdSize);
      long lastBoundary = Math.max(firstBoundary, end & -pmdSize);
      add(start, firstBoundary);
      add(lastBoundary, end);
    }
  }

  /** Only full blocks can be huge. */
  @Override
  public void partlyHuge(RangeSet pages, long least, long most) {}

  private void add(long start, long end) {
    if (start < end) {
      long block = start & -pmdSize;
      if (block != lastBlock) {
        lastBlock = block;
        residentOfBlock.putIfAbsent(block, new long[1]);
        lastResident = requireNonNull(residentOfBlock.get(block));
      }
      lastResident[0] += end - start;
    }
  }

  /**
   * Takes out the blocks that touch an area and can be huge, so that no later area counts them, and
   * returns the size of their holes. Null for files, whose page size the file system decides.
   */
  @Nullable Long takeHolesIn(String areaName, RangeSet ranges) {
    if (AreaSampler.holdsFiles(areaName)) {
      return null;
    }
    boolean aligned = ALIGNED_BY_THE_JVM.contains(areaName);
    long holes = 0;
    Iterator<Map.Entry<Long, long[]>> blocks = residentOfBlock.entrySet().iterator();
    while (blocks.hasNext()) {
      Map.Entry<Long, long[]> block = blocks.next();
      long start = block.getKey();
      long inArea = ranges.overlap(start, start + pmdSize);
      if ((aligned && inArea == pmdSize) || (inArea > 0 && liesInOneMapping(start))) {
        holes += pmdSize - block.getValue()[0];
        blocks.remove();
      }
    }
    return holes;
  }

  private boolean liesInOneMapping(long block) {
    Mapping mapping = snapshot.mappingAt(block);
    return mapping != null && !mapping.isFile() && mapping.end() >= block + pmdSize;
  }
}
