package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.sample.PageRange;
import dev.jpages.internal.sample.SampleOptions;
import java.io.IOException;

/** Allocates in this process and looks at the result. */
public final class Prober {
  private static final int PROT_READ_WRITE = 3;
  private static final int MAP_PRIVATE_ANONYMOUS = 0x22;

  private final LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);

  public Allocation run(long size, Advice advice) throws IOException {
    Libc.require();
    // Aligned, so that luck plays no part; fenced, so that smaps has totals for it alone.
    long pmdSize = self.root().pmdSize();
    long reserved = size + 2 * pmdSize;
    long base = Libc.callLong("mmap", 0L, reserved, 0, MAP_PRIVATE_ANONYMOUS, -1, 0L);
    String what = "cannot allocate " + Sizes.text(size) + " (give a smaller --max)";
    Libc.check((int) Math.min(0, base), what);
    try {
      long start = (base + pmdSize) & -pmdSize;
      Libc.check(Libc.call("mprotect", start, size, PROT_READ_WRITE), what);
      int advised = Libc.call("madvise", start, size, advice.value);
      Allocation.Look before = look(start, size);
      Libc.callLong("memset", start, 1, size);
      return new Allocation(
          size,
          advice.name(),
          advised < 0 ? Libc.describe(-advised) : null,
          before,
          look(start, size));
    } finally {
      Libc.call("munmap", base, reserved);
    }
  }

  private Allocation.Look look(long start, long size) throws IOException {
    PageRange pages = PageRange.between(Snapshot.of(self), JnaScan.OPENER, start, start + size);
    return new Allocation.Look(pages.area(SampleOptions.CENSUS), pages.count(FlagWord.names()));
  }
}
