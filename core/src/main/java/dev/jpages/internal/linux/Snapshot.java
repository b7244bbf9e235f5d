package dev.jpages.internal.linux;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code /proc} says of a process at one moment. Every step of a report works from one. */
public final class Snapshot {
  private final LinuxProcess process;
  private final List<Mapping> mappings;
  private final Fields status;
  private @Nullable List<MappingUsage> smaps;

  private Snapshot(LinuxProcess process, List<Mapping> mappings, Fields status) {
    this.process = process;
    this.mappings = mappings;
    this.status = status;
  }

  public static Snapshot of(LinuxProcess process) throws IOException {
    return new Snapshot(process, process.maps(), process.status());
  }

  public LinuxProcess process() {
    return process;
  }

  /** In address order. */
  public List<Mapping> mappings() {
    return mappings;
  }

  public Fields status() {
    return status;
  }

  /** The mapping that holds the address, if one does. */
  public @Nullable Mapping mappingAt(long address) {
    int low = 0;
    int high = mappings.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Mapping mapping = mappings.get(middle);
      if (Long.compareUnsigned(address, mapping.start()) < 0) {
        high = middle;
      } else if (Long.compareUnsigned(address, mapping.end()) >= 0) {
        low = middle + 1;
      } else {
        return mapping;
      }
    }
    return null;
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
  public List<MappingUsage> smaps() throws IOException {
    if (smaps == null) {
      smaps = process.smaps();
    }
    return smaps;
  }

  public boolean hasReadSmaps() {
    return smaps != null;
  }
}
