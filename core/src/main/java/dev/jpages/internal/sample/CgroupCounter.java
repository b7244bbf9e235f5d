package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Pagemap;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Adds up bytes by the cgroup that is charged for them. The frames of small pages are scattered, so
 * they are gathered first and looked up in their own order, which takes far fewer system calls.
 */
final class CgroupCounter implements Closeable {
  private static final String FILE = "kpagecgroup";

  /** The frames that wait are bits, in groups of so many neighbours. */
  private static final int GROUP = Pagemap.BATCH;

  private static final int MAX_GROUPS = 8192;
  private static final int MAX_GROUPS_IN_THE_TARGET = 256;

  private final LinuxProcess process;
  private final long pageSize;
  private final int maxGroups;
  private final FrameFile kpagecgroup;
  private final Histogram bytesByCgroup = new Histogram();
  private final NavigableMap<Long, long[]> waiting = new TreeMap<>();

  // Neighbouring pages mostly lie in one group.
  private long lastGroup = -1;
  private long[] lastBits = {};

  CgroupCounter(LinuxProcess process) throws IOException {
    this.process = process;
    pageSize = process.root().pageSize();
    maxGroups = process.isSelf() ? MAX_GROUPS_IN_THE_TARGET : MAX_GROUPS;
    kpagecgroup = new FrameFile(process, FILE);
  }

  /** False if the kernel has no memory cgroups. */
  static boolean isAvailable(LinuxProcess process) {
    return process.root().path("/proc/" + FILE).toFile().canRead();
  }

  /** Counts bytes of one folio, which is charged as a whole. */
  synchronized void addOfFolio(long frame, long bytes) throws IOException {
    bytesByCgroup.add(kpagecgroup.read(frame), bytes);
  }

  /** Counts these whole pages, by the next {@link #lookUpWaiting}. */
  synchronized void addPages(long[] frames, int first, int count) throws IOException {
    for (int i = first; i < first + count; i++) {
      if (frames[i] / GROUP != lastGroup) {
        enter(frames[i] / GROUP);
      }
      int word = (int) (frames[i] % GROUP) / Long.SIZE;
      long bit = 1L << frames[i];
      if ((lastBits[word] & bit) != 0) {
        addOfFolio(frames[i], pageSize);
      }
      lastBits[word] |= bit;
    }
  }

  private void enter(long group) throws IOException {
    long[] bits = waiting.get(group);
    if (bits == null) {
      if (waiting.size() == maxGroups) {
        lookUpWaiting();
      }
      bits = new long[GROUP / Long.SIZE];
      waiting.put(group, bits);
    }
    lastGroup = group;
    lastBits = bits;
  }

  /** Two threads may share this work. */
  void lookUpWaiting() throws IOException {
    long[] frames = new long[GROUP];
    long[] cgroups = new long[GROUP];
    try (FrameFile file = new FrameFile(process, FILE)) {
      for (Map.Entry<Long, long[]> group = takeGroup(); group != null; group = takeGroup()) {
        int count = listFrames(group.getKey() * GROUP, group.getValue(), frames);
        file.read(frames, cgroups, count);
        addLookedUp(cgroups, count);
      }
    }
  }

  private synchronized Map.@Nullable Entry<Long, long[]> takeGroup() {
    lastGroup = -1;
    return waiting.pollFirstEntry();
  }

  private static int listFrames(long firstFrame, long[] bits, long[] frames) {
    int count = 0;
    for (int word = 0; word < bits.length; word++) {
      long frame = firstFrame + (long) word * Long.SIZE;
      for (long rest = bits[word]; rest != 0; rest >>>= 1, frame++) {
        frames[count] = frame;
        count += (int) (rest & 1);
      }
    }
    return count;
  }

  private synchronized void addLookedUp(long[] cgroups, int count) {
    for (int first = 0, next = 0; first < count; first = next) {
      while (next < count && cgroups[next] == cgroups[first]) {
        next++;
      }
      bytesByCgroup.add(cgroups[first], (next - first) * pageSize);
    }
  }

  /** By the inode of the cgroup's directory. */
  synchronized Map<String, Long> bytes() {
    return bytesByCgroup.named();
  }

  @Override
  public void close() throws IOException {
    kpagecgroup.close();
  }
}
