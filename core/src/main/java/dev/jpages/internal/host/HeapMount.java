package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the mount of a heap in a file. It goes by the device, so no symbolic link misleads it. */
final class HeapMount {
  private static final int DEVICE_FIELD = 2;

  private HeapMount() {}

  /** Null if the heap lies in no named file. */
  static Placement.@Nullable HeapFile of(
      LinuxProcess process, List<Mapping> mappings, RangeSet heap) throws IOException {
    for (Mapping mapping : mappings) {
      // The CDS archive is mapped into a heap too, but privately.
      if (mapping.shared()
          && mapping.isFile()
          && heap.overlap(mapping.start(), mapping.end()) > 0) {
        return of(process, (mapping.device() >>> Integer.SIZE) + ":" + (int) mapping.device());
      }
    }
    return null;
  }

  private static Placement.HeapFile of(LinuxProcess process, String device) throws IOException {
    MountEntry ours = find(LinuxProcess.self(process.root()), device);
    if (ours != null) {
      return new Placement.HeapFile(ours.type(), ours.point(), ours.options());
    }
    MountEntry theirs = find(process, device);
    if (theirs == null) {
      throw new CannotMeasure("no mount shows device " + device);
    }
    return new Placement.HeapFile(theirs.type(), null, theirs.options());
  }

  private static @Nullable MountEntry find(LinuxProcess viewer, String device) throws IOException {
    try (Lines lines = viewer.lines("mountinfo")) {
      for (String line; (line = lines.next()) != null; ) {
        List<String> fields = NumberList.split(line, ' ');
        if (fields.size() > DEVICE_FIELD && fields.get(DEVICE_FIELD).equals(device)) {
          return MountEntry.parse(line);
        }
      }
    }
    return null;
  }
}
