package dev.jpages.internal.sample;

import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where the answer to "is this page huge?" comes from, cheapest first. */
public enum Evidence {
  PAGEMAP_SCAN("pagemap-scan"),
  KPAGEFLAGS("kpageflags"),
  SMAPS("smaps");

  private final String label;

  Evidence(String label) {
    this.label = label;
  }

  /** Why this kind of evidence cannot be had for the process, or null if it can. */
  public @Nullable String obstacle(Snapshot snapshot, ScanIoctl.Opener scan) throws IOException {
    try (AddressSpace space = new AddressSpace(snapshot.process(), snapshot.mappings(), scan)) {
      return space.obstacle(this);
    }
  }

  /** The name in options and reports. */
  @Override
  public String toString() {
    return label;
  }
}
