package dev.jpages.internal.sample;

import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.PagemapScan;
import dev.jpages.internal.linux.RecordedTree;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;
import java.util.List;

/** One recorded anonymous mapping, in states that a real kernel shows too briefly or too rarely. */
final class ModelProcess implements AutoCloseable {
  static final long START = 0x4000_0000L;
  static final long PAGE = 4096;
  static final int SLOT_PAGES = 512;

  /** What fills 2 MiB. */
  enum Slot {
    ABSENT,
    HUGE,
    SMALL,
    EVERY_THIRD,
    FOLIO_ON_SMALL_ENTRIES,
    ZERO,
    UNMARKED_HUGE_ZERO,
    SWAPPED,
    GUARD,
    MIGRATING
  }

  final RecordedTree tree = new RecordedTree();
  final long end;
  private final List<Slot> slots;

  ModelProcess(List<Slot> slots, boolean showsFrames) throws IOException {
    this.slots = slots;
    int pages = slots.size() * SLOT_PAGES;
    end = START + pages * PAGE;
    long[] entries = new long[pages];
    long[] flags = new long[SLOT_PAGES + pages];
    flags[1] = KernelFlags.ZERO_PAGE;
    for (int page = 0; page < pages; page++) {
      long frame = (long) SLOT_PAGES + page;
      Slot slot = slotOf(page);
      long entry =
          switch (slot) {
            case ABSENT -> 0;
            case ZERO, UNMARKED_HUGE_ZERO -> Pagemap.PRESENT | 1;
            case SWAPPED -> Pagemap.SWAP | (frame << 5);
            case GUARD -> Pagemap.SWAP | Pagemap.GUARD | 31;
            case MIGRATING -> Pagemap.SWAP | (frame << 5) | 30;
            default -> Pagemap.PRESENT | Pagemap.EXCLUSIVE | frame;
          };
      entries[page] = showsFrames ? entry : entry & (-1L << 55);
      if (slot == Slot.HUGE || slot == Slot.FOLIO_ON_SMALL_ENTRIES) {
        flags[(int) frame] =
            KernelFlags.THP
                | (page % SLOT_PAGES == 0 ? KernelFlags.COMPOUND_HEAD : KernelFlags.COMPOUND_TAIL);
      }
    }
    // The stack, so that some page is always present.
    String stack = "1000-2000 rw-p 00000000 00:00 0\n";
    tree.words("/proc/7/pagemap", 1, Pagemap.PRESENT | Pagemap.EXCLUSIVE | (showsFrames ? 2 : 0));
    tree.words("/proc/7/pagemap", START / PAGE, entries);
    tree.words("/proc/kpageflags", 0, flags);
    tree.words("/proc/kpagecount", 0, new long[flags.length]);
    String mapping = "%x-%x rw-p 00000000 00:00 0\n".formatted(START, end);
    String vsyscall = "ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0 [vsyscall]\n";
    long swapped = bytes(START, end, Slot.SWAPPED) / 1024;
    tree.text("/proc/7/maps", stack + mapping + vsyscall);
    tree.text("/proc/7/mountinfo", "");
    tree.text("/proc/sys/kernel/osrelease", "6.12.0\n");
    tree.text(
        "/proc/7/smaps",
        stack
            + "Rss: 4 kB\n"
            + mapping
            + "Rss: %d kB\nAnonHugePages: %d kB\nSwap: %d kB\n"
                .formatted(
                    residentBytes(START, end) / 1024, bytes(START, end, Slot.HUGE) / 1024, swapped)
            + vsyscall);
    tree.text("/proc/7/status", "VmRSS: 4 kB\nHugetlbPages: 0 kB\nVmSwap: " + swapped + " kB\n");
  }

  Snapshot snapshot() throws IOException {
    return Snapshot.of(LinuxProcess.of(tree.root, 7));
  }

  ScanIoctl.Opener opener() {
    return process ->
        new ScanIoctl() {
          @Override
          public int call(long[] argument, long[] regions) {
            return scan(argument, regions);
          }

          @Override
          public void close() {}
        };
  }

  PageRange between(long from, long to) throws IOException {
    return PageRange.between(snapshot(), opener(), from, to);
  }

  long residentBytes(long from, long to) {
    return bytes(from, to, Slot.HUGE, Slot.SMALL, Slot.FOLIO_ON_SMALL_ENTRIES);
  }

  long bytes(long from, long to, Slot... kinds) {
    long bytes = 0;
    for (long address = START; address < end; address += PAGE) {
      if (List.of(kinds).contains(slotOf((int) ((address - START) / PAGE)))) {
        bytes += Math.max(0, Math.min(to, address + PAGE) - Math.max(from, address));
      }
    }
    return bytes;
  }

  private Slot slotOf(int page) {
    Slot slot = slots.get(page / SLOT_PAGES);
    if (slot != Slot.EVERY_THIRD) {
      return slot;
    }
    return page % 3 == 0 ? Slot.SMALL : Slot.ABSENT;
  }

  /** A region for each page, so that a scan runs out of room and must go on where it stopped. */
  private int scan(long[] argument, long[] regions) {
    int count = 0;
    long address = Math.max(START, argument[2]);
    for (; address < Math.min(end, argument[3]) && count < argument[6]; address += PAGE) {
      long categories =
          switch (slotOf((int) ((address - START) / PAGE))) {
            case ABSENT -> 0;
            case HUGE, UNMARKED_HUGE_ZERO -> PagemapScan.PRESENT | PagemapScan.HUGE;
            case ZERO -> PagemapScan.PRESENT | PagemapScan.ZERO_PAGE;
            case SWAPPED, MIGRATING -> PagemapScan.SWAPPED;
            case GUARD -> PagemapScan.SWAPPED | PagemapScan.GUARD;
            default -> PagemapScan.PRESENT;
          };
      if (categories != 0) {
        System.arraycopy(
            new long[] {address, address + PAGE, categories}, 0, regions, 3 * count++, 3);
      }
    }
    argument[4] = count == argument[6] ? address : argument[3];
    return count;
  }

  @Override
  public void close() throws IOException {
    tree.close();
  }
}
