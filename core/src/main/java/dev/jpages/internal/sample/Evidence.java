package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where the answer to "is this page huge?" comes from, and the choice between the three. */
public enum Evidence {
  PAGEMAP_SCAN("pagemap-scan"),
  KPAGEFLAGS("kpageflags"),
  SMAPS("smaps");

  private final String label;

  Evidence(String label) {
    this.label = label;
  }

  /** The named evidence, which must be available; without a name, the cheapest that is. */
  static Evidence choose(@Nullable Evidence named, Snapshot snapshot, ScanIoctl.Opener scan)
      throws CannotMeasure {
    if (named != null) {
      String obstacle = named.obstacle(snapshot, scan);
      if (obstacle != null) {
        throw new CannotMeasure(named + " evidence is not available: " + obstacle);
      }
      return named;
    }
    if (PAGEMAP_SCAN.obstacle(snapshot, scan) == null) {
      return PAGEMAP_SCAN;
    }
    return KPAGEFLAGS.obstacle(snapshot, scan) == null ? KPAGEFLAGS : SMAPS;
  }

  /** Why this kind of evidence cannot be had for the process, or null if it can. */
  public @Nullable String obstacle(Snapshot snapshot, ScanIoctl.Opener scan) {
    return switch (this) {
      case PAGEMAP_SCAN -> ScanEvidence.obstacle(snapshot, scan);
      case KPAGEFLAGS -> KpageflagsEvidence.obstacle(snapshot);
      case SMAPS -> null;
    };
  }

  /** Tells the sink what backs the pages between the addresses, and perhaps some around them. */
  void walk(Snapshot snapshot, ScanIoctl.Opener scan, long from, long to, PageSink sink)
      throws IOException {
    switch (this) {
      case PAGEMAP_SCAN -> ScanEvidence.walk(snapshot, scan, from, to, sink);
      case KPAGEFLAGS -> KpageflagsEvidence.walk(snapshot, scan, from, to, sink);
      case SMAPS -> SmapsEvidence.walk(snapshot, from, to, sink);
    }
  }

  /** The name in options and reports. */
  @Override
  public String toString() {
    return label;
  }
}
