package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.MappingUsage;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Since Linux 6.10, {@code kpageflags} may set KSM on every anonymous page. Where it does, this
 * works the flag out from pagemap and smaps, or marks it as unknown.
 */
final class KsmFlag {
  private final Snapshot snapshot;
  private @Nullable Boolean broken;
  private RangeSet merged = RangeSet.EMPTY;
  private RangeSet unsure = RangeSet.EMPTY;

  KsmFlag(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Mends the kpageflags of a batch of pages in place. */
  synchronized void mend(long start, long[] entries, long[] flags, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      if ((flags[i] & KernelFlags.KSM) != 0 && flags[i] != FrameFile.UNAVAILABLE) {
        if (!isBroken()) {
          return;
        }
        long address = start + i * snapshot.pageSize();
        boolean shared = (entries[i] & Pagemap.EXCLUSIVE) == 0;
        if (!shared || !merged.contains(address)) {
          flags[i] =
              (flags[i] & ~KernelFlags.KSM)
                  | (shared && unsure.contains(address) ? FlagWord.KSM_UNKNOWN : 0);
        }
      }
    }
  }

  private boolean isBroken() throws IOException {
    if (broken == null) {
      broken = callsOwnStackMerged();
      String inUse = snapshot.process().root().readIfPresent("/sys/kernel/mm/ksm/pages_shared");
      if (broken && !"0".equals(inUse)) {
        // A page that is not exclusive was merged, or shared by a fork; smaps counts the first
        // kind.
        merged =
            MappingUsage.rangesOf(
                snapshot.smaps(),
                usage -> usage.ksmBytes() > 0 && usage.ksmBytes() >= usage.sharedBytes());
        unsure = MappingUsage.rangesOf(snapshot.smaps(), usage -> usage.ksmBytes() > 0);
      }
    }
    return broken;
  }

  private boolean callsOwnStackMerged() throws IOException {
    LinuxProcess self = LinuxProcess.self(snapshot.process().root());
    long[] entry = new long[1];
    try (Pagemap own = new Pagemap(self);
        FrameFile kpageflags = new FrameFile(self, "kpageflags")) {
      for (Mapping mapping : self.maps()) {
        if (mapping.path().equals("[stack]")) {
          // From the top, where the environment and random bytes make a page like no other.
          for (long address = mapping.end() - 1;
              address > mapping.start();
              address -= snapshot.pageSize()) {
            own.read(address, entry, 1);
            if (Pagemap.isPresent(entry[0])) {
              return (kpageflags.read(Pagemap.frame(entry[0])) & KernelFlags.KSM) != 0;
            }
          }
        }
      }
    }
    return false;
  }
}
