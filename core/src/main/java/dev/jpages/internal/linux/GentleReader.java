package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code /proc/PID/mem} without adding to the process's memory. A plain read would fault an
 * absent page in: that swaps it in, or allocates it if it is shared or hugetlb memory.
 */
final class GentleReader implements Closeable {
  private final LinuxProcess process;
  private final long pageSize;
  private final RandomAccessFile mem;
  private final Residency residency;
  private final MappedFiles files;
  private @Nullable Snapshot snapshot;
  private boolean maySwapIn = true;

  GentleReader(LinuxProcess process) throws IOException {
    this.process = process;
    pageSize = process.root().pageSize();
    files = new MappedFiles(process);
    mem = new RandomAccessFile(process.path("mem").toFile(), "r");
    try {
      residency = new Residency(process);
    } catch (IOException e) {
      mem.close();
      throw e;
    }
  }

  void use(Snapshot newSnapshot) {
    snapshot = newSnapshot;
    residency.forget();
  }

  void allowSwapIn(boolean allowed) {
    maySwapIn = allowed;
  }

  boolean isResident(long address) throws IOException {
    return address > 0 && Pagemap.isPresent(residency.entry(address));
  }

  void read(long address, byte[] into, int offset, int length) throws IOException {
    long end = address + length;
    if (address <= 0 || end < address) {
      throw ProcessMemory.unreadable(address);
    }
    for (long from = address; from < end; ) {
      int at = offset + (int) (from - address);
      long entry = residency.entry(from);
      long to = Math.min(end, (from & -pageSize) + pageSize);
      if (Pagemap.isPresent(entry)) {
        while (to < end && isResident(to)) {
          to = Math.min(end, to + pageSize);
        }
        readMem(from, into, at, (int) (to - from));
      } else {
        readAbsent(entry, from, into, at, (int) (to - from));
      }
      from = to;
    }
  }

  private void readAbsent(long entry, long address, byte[] into, int offset, int length)
      throws IOException {
    if (snapshot == null) {
      readMem(address, into, offset, length);
      return;
    }
    if ((entry & Pagemap.SWAP) != 0) {
      // A page that is being migrated has the swap bit too, and is back in a moment.
      if (!maySwapIn && snapshot.maySwap() && Pagemap.isSwapped(entry)) {
        throw new CannotMeasure("a part of it is in swap, and reading it would bring that back in");
      }
      readMem(address, into, offset, length);
      return;
    }
    Mapping mapping = snapshot.mappingAt(address);
    if (mapping == null) {
      throw ProcessMemory.unreadable(address);
    }
    if (mapping.isPrivateAnonymous()) {
      Arrays.fill(into, offset, offset + length, (byte) 0);
    } else if (!mapping.isFile()) {
      throw ProcessMemory.unreadable(address);
    } else if (process.isSelf() || !files.read(mapping, address, into, offset, length)) {
      // This maps a page that the page cache owns. Inside the target it spares a descriptor.
      readMem(address, into, offset, length);
    }
  }

  private void readMem(long address, byte[] into, int offset, int length) throws CannotMeasure {
    try {
      mem.seek(address);
      mem.readFully(into, offset, length);
    } catch (IOException e) {
      throw ProcessMemory.unreadable(address);
    }
  }

  @Override
  public void close() throws IOException {
    try (mem;
        residency) {
      files.close();
    }
  }
}
