package dev.jpages.internal.sample;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One look at a process: its mappings, and the kernel's files on them, each opened at most once.
 */
public final class AddressSpace implements Closeable {
  // pagemap takes about a millisecond for each GiB that is not there.
  private static final long LARGE_HOLE = 64L << 30;

  final LinuxProcess process;
  final List<Mapping> mappings;
  final long pageSize;
  final long pmdSize;
  private final Fields status;
  private final ScanIoctl.Opener opener;
  private @Nullable PagemapScan scan;
  private @Nullable Pagemap pagemap;
  private @Nullable FrameFile kpageflags;
  private @Nullable List<MappingUsage> smaps;
  private @Nullable String noScan;
  private @Nullable String noFlags;
  private @Nullable RangeSet hugetlb;
  private @Nullable KsmFlag ksm;

  public AddressSpace(LinuxProcess process, List<Mapping> mappings, ScanIoctl.Opener opener)
      throws IOException {
    this.process = process;
    this.mappings = mappings;
    this.opener = opener;
    pageSize = process.root().pageSize();
    pmdSize = process.root().pmdSize();
    status = process.status();
  }

  /** Opens any process, or says in one line why it cannot be read. */
  public static AddressSpace of(LinuxProcess process, ScanIoctl.Opener opener) throws IOException {
    List<Mapping> mappings;
    try {
      mappings = process.maps();
    } catch (FileNotFoundException e) {
      if (!process.root().path("/proc/self").toFile().exists()) {
        throw new CannotMeasure("jpages needs Linux, with /proc mounted", e);
      }
      throw new CannotMeasure(
          process.startTime() < 0
              ? "there is no process " + process.pid()
              : "the memory of process "
                  + process.pid()
                  + " (uid "
                  + Integer.toUnsignedString(process.uid())
                  + ") is closed to this user; run as root, with CAP_SYS_PTRACE if in a container",
          e);
    }
    if (mappings.isEmpty()) {
      throw new CannotMeasure(
          "process " + process.pid() + " has no memory: it has exited, or is a kernel thread");
    }
    return new AddressSpace(process, mappings, opener);
  }

  /** The mapping that holds the address. */
  public Mapping mappingAt(long address) throws CannotMeasure {
    for (Mapping mapping : mappings) {
      if (Long.compareUnsigned(address - mapping.start(), mapping.size()) < 0) {
        return mapping;
      }
    }
    throw new CannotMeasure(
        "process " + process.pid() + " has no mapping at 0x" + Long.toHexString(address));
  }

  /** Call it after a walk: the kernel answers "nothing there" for a process that is going down. */
  void requireAlive() throws IOException {
    String now = process.readIfPresent("status");
    if (now == null || Fields.parse(now).bytes("VmRSS") == null) {
      throw new CannotMeasure("process " + process.pid() + " exited during the sample");
    }
  }

  public Pagemap pagemap() throws IOException {
    if (pagemap == null) {
      pagemap = new Pagemap(process);
    }
    return pagemap;
  }

  /** Why this kind of evidence cannot be had, or null if it can. */
  public @Nullable String obstacle(Evidence evidence) {
    if (evidence == Evidence.PAGEMAP_SCAN && scan == null && noScan == null) {
      try {
        scan = new PagemapScan(opener, process);
      } catch (IOException e) {
        noScan = CannotMeasure.reason(e);
      }
    } else if (evidence == Evidence.KPAGEFLAGS && kpageflags == null && noFlags == null) {
      try {
        if (pagemap().showsFrames(mappings)) {
          kpageflags = new FrameFile(process, "kpageflags");
        } else {
          noFlags =
              "the kernel shows frame numbers only to a reader with CAP_SYS_ADMIN; run as root,"
                  + " with that capability if in a container";
        }
      } catch (IOException e) {
        noFlags = "page flags need root: " + CannotMeasure.reason(e);
      }
    }
    return evidence == Evidence.PAGEMAP_SCAN
        ? noScan
        : evidence == Evidence.KPAGEFLAGS ? noFlags : null;
  }

  public PagemapScan scan() throws CannotMeasure {
    require(Evidence.PAGEMAP_SCAN);
    return requireNonNull(scan);
  }

  public FrameFile kpageflags() throws CannotMeasure {
    require(Evidence.KPAGEFLAGS);
    return requireNonNull(kpageflags);
  }

  /** Reads the kpageflags of a batch of neighbouring pages. */
  void readFlags(long start, long[] entries, long[] frames, long[] flags, int count)
      throws IOException {
    kpageflags().read(frames, flags, count);
    mendFlags(start, entries, flags, count);
  }

  synchronized void mendFlags(long start, long[] entries, long[] flags, int count)
      throws IOException {
    if (ksm == null) {
      ksm = new KsmFlag(this);
    }
    ksm.mend(start, entries, flags, count);
  }

  void require(Evidence evidence) throws CannotMeasure {
    String obstacle = obstacle(evidence);
    if (obstacle != null) {
      throw new CannotMeasure(evidence + " evidence is not available: " + obstacle);
    }
  }

  public List<MappingUsage> smaps() throws IOException {
    if (smaps == null) {
      smaps = process.smaps();
    }
    return smaps;
  }

  boolean hasReadSmaps() {
    return smaps != null;
  }

  /**
   * False if the kernel counts no swap for the process: an entry with the swap bit is then a marker
   * or a migrating page.
   */
  public boolean maySwap() {
    Long swapped = status.bytes("VmSwap");
    return swapped == null || swapped > 0;
  }

  /**
   * The hugetlb mappings, by their names and mounts where these tell, and by smaps where they do
   * not.
   */
  public RangeSet hugetlb() throws IOException {
    if (hugetlb == null) {
      hugetlb = findHugetlb();
    }
    return hugetlb;
  }

  private RangeSet findHugetlb() throws IOException {
    if (Objects.equals(status.bytes("HugetlbPages"), 0L)) {
      return RangeSet.EMPTY;
    }
    if (!RangeSet.of(mappings, m -> m.isSysvOrMemfd() && !m.path().startsWith("/memfd:java_heap"))
            .isEmpty()
        || hasReadSmaps()) {
      return where(usage -> usage.has("ht"));
    }
    Set<Long> devices = new HashSet<>();
    try (Lines mounts = process.lines("mountinfo")) {
      for (String line; (line = mounts.next()) != null; ) {
        if (line.contains(" - hugetlbfs ")) {
          String device = Fields.splitWords(line).get(2);
          devices.add(Long.valueOf(device.substring(device.indexOf(':') + 1)));
        }
      }
    }
    return RangeSet.of(
        mappings,
        m ->
            m.path().startsWith("/anon_hugepage")
                || m.path().startsWith("/memfd:java_heap.hugetlb")
                || (m.inode() != 0 && devices.contains(m.device())));
  }

  /**
   * The part of the ranges that may hold pages. Walking it in pagemap never crosses a large
   * untouched reservation.
   */
  public RangeSet populated(RangeSet ranges) throws IOException {
    RangeSet mapped = ranges.widenedTo(pageSize).intersect(RangeSet.of(mappings, m -> true));
    if (mapped.isEmpty()) {
      return mapped;
    }
    if (obstacle(Evidence.PAGEMAP_SCAN) == null) {
      // In whole PMD slots, so that the set stays small however the pages are scattered.
      RangeSet.Builder slots = new RangeSet.Builder();
      RangeSet spans = mapped.widenedTo(1L << 30);
      for (int i = 0; i < spans.count(); i++) {
        RangeSet inside = mapped.intersect(RangeSet.of(spans.start(i), spans.end(i)));
        scan()
            .scan(
                mappings,
                inside.start(0),
                inside.end(inside.count() - 1),
                (start, end, categories) ->
                    slots.add(start & -pmdSize, (end + pmdSize - 1) & -pmdSize));
      }
      return mapped.intersect(slots.build());
    }
    Long rss = status.bytes("VmRSS");
    if (hasReadSmaps() || mapped.bytes() > LARGE_HOLE + (rss == null ? 0 : rss)) {
      return mapped.minus(where(AddressSpace::isSurelyEmpty));
    }
    return mapped;
  }

  /**
   * smaps does not count every page, so it is believed only of a mapping that is unreadable or
   * vast.
   */
  static boolean isSurelyEmpty(MappingUsage usage) {
    return usage.residentBytes() + usage.swappedBytes() == 0
        && (!usage.mapping().accessible() || usage.mapping().size() > LARGE_HOLE);
  }

  RangeSet where(Predicate<MappingUsage> test) throws IOException {
    RangeSet.Builder found = new RangeSet.Builder();
    for (MappingUsage usage : smaps()) {
      if (test.test(usage)) {
        found.add(usage.mapping().start(), usage.mapping().end());
      }
    }
    return found.build();
  }

  @Override
  public void close() throws IOException {
    for (Closeable file : Arrays.asList(scan, pagemap, kpageflags)) {
      if (file != null) {
        file.close();
      }
    }
  }
}
