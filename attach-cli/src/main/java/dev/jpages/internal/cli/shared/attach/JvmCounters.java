package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.hotspot.PerfCounters;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Snapshot;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;

/** The counters that jstat reads: from the JVM's memory, or where that is closed, from its file. */
final class JvmCounters {
  private JvmCounters() {}

  /** Empty if neither can be read. */
  static PerfCounters of(Snapshot snapshot, Locator locator) throws IOException {
    try {
      return locator.counters(snapshot);
    } catch (CannotMeasure closed) {
      return new PerfCounters(readFile(snapshot));
    }
  }

  private static byte[] readFile(Snapshot snapshot) throws IOException {
    LinuxProcess process = snapshot.process();
    // Only as the target's own user: the path is the target's to choose.
    if (Users.ownUid() != process.uid() || Users.ownUid() == 0) {
      return new byte[0];
    }
    for (Mapping mapping : snapshot.mappings()) {
      if (mapping.path().startsWith("/tmp/hsperfdata_")
          && mapping.isNamed(Long.toString(process.innerPid()))) {
        File file = process.path("root" + mapping.path()).toFile();
        if (file.isFile() && file.length() <= PerfCounters.MAX_BYTES) {
          return Files.readAllBytes(file.toPath());
        }
      }
    }
    return new byte[0];
  }
}
