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
