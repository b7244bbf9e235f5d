package dev.jpages.internal.linux;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@code /proc} says of a process at one moment. Every step of a report works from one. */
public final class Snapshot {
  private final LinuxProcess process;
  private final List<Mapping> mappings;
  private final RangeSet mapped;
  private final Fields status;
  private final long pageSize;
  private final long pmdSize;
  private @Nullable List<MappingUsage> smaps;

  private Snapshot(LinuxProcess process, List<Mapping> mappings) throws IOException {
    this.process = process;
    this.mappings = mappings;
    mapped = RangeSet.of(mappings, mapping -> true);
    status = process.status();
    pageSize = process.root().pageSize();
    pmdSize = process.root().pmdSize();
  }

  /** Reads any process, or says in one line why it cannot be read. */
  public static Snapshot of(LinuxProcess process) throws IOException {
    List<Mapping> mappings;
    try {
      mappings = process.maps();
    } catch (FileNotFoundException e) {
      throw new CannotMeasure(whyClosed(process), e);
    }
    if (mappings.isEmpty()) {
      throw new CannotMeasure(
          "process " + process.pid() + " has no memory: it has exited, or is a kernel thread");
    }
    return new Snapshot(process, mappings);
  }

  private static String whyClosed(LinuxProcess process) throws IOException {
    if (!process.root().path("/proc/self").toFile().exists()) {
      return "jpages needs Linux, with /proc mounted";
    }
    if (process.startTime() < 0) {
      return "there is no process " + process.pid();
    }
    return "the memory of process "
        + process.pid()
        + " (uid "
        + Integer.toUnsignedString(process.uid())
        + ") is closed to this user; run as root, with CAP_SYS_PTRACE if in a container";
  }

  public LinuxProcess process() {
    return process;
  }

  /** In address order. */
  public List<Mapping> mappings() {
    return mappings;
  }

  /** The addresses of all mappings in user space. */
  public RangeSet mapped() {
    return mapped;
  }

  public Fields status() {
    return status;
  }

  public long pageSize() {
    return pageSize;
  }

  public long pmdSize() {
    return pmdSize;
  }

  /** The mapping that holds the address, if one does. */
  public @Nullable Mapping mappingAt(long address) {
    return find(mappings, mapping -> mapping, address);
  }

  public Mapping requireMappingAt(long address) throws CannotMeasure {
    Mapping mapping = mappingAt(address);
    if (mapping == null) {
      throw new CannotMeasure(
          "process " + process.pid() + " has no mapping at 0x" + Long.toHexString(address));
    }
    return mapping;
  }

  /**
   * False if the kernel counts no swap for the process: an entry with the swap bit is then a marker
   * or a migrating page.
   */
  public boolean maySwap() {
    Long swapped = status.bytes("VmSwap");
    return swapped == null || swapped > 0;
  }

  /** Read at the first call only, because reading it holds up the process's own mmap calls. */
  public synchronized List<MappingUsage> smaps() throws IOException {
    if (smaps == null) {
      smaps = process.smaps();
    }
    return smaps;
  }

  public synchronized boolean hasReadSmaps() {
    return smaps != null;
  }

  /** The entry of {@link #smaps} that holds the address, if one does. */
  public @Nullable MappingUsage usageAt(long address) throws IOException {
    return find(smaps(), MappingUsage::mapping, address);
  }

  private static <T> @Nullable T find(List<T> sorted, Function<T, Mapping> place, long address) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Mapping mapping = place.apply(sorted.get(middle));
      if (Long.compareUnsigned(address, mapping.start()) < 0) {
        high = middle;
      } else if (Long.compareUnsigned(address, mapping.end()) >= 0) {
        low = middle + 1;
      } else {
        return sorted.get(middle);
      }
    }
    return null;
  }
}
