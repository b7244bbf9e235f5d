package dev.jpages.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Reads a process's memory through {@code /proc/PID/mem}, where a stale pointer is an exception and
 * not a crash. Whole pages are cached until {@link #forget}.
 *
 * <p>After {@link #refresh} it faults nothing in: an untouched page reads as zeros, a page of a
 * file is read from that file, and a page in swap or an absent shared one is an exception.
 */
public final class ProcessMemory implements Closeable {
  // No larger than any page, so a read touches only the page that was asked for.
  private static final int BLOCK = 4096;
  private static final int SLOTS = 32;
  // glibc aligns its arenas to 64 MiB, so the same offset in each would take the same slot.
  private static final int BLOCKS_IN_AN_ARENA = 1 << 14;
  private static final boolean LITTLE_ENDIAN =
      ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);

  private final GentleReader reader;
  private final byte[] cache = new byte[SLOTS * BLOCK];
  private final long[] cached = new long[SLOTS];

  public ProcessMemory(LinuxProcess process) throws IOException {
    reader = new GentleReader(process);
  }

  /** Starts a new look at the process, whose mappings tell what lies behind an absent page. */
  public void refresh(Snapshot snapshot) {
    reader.use(snapshot);
    reader.allowSwapIn(false);
    forget();
  }

  /**
   * Whether a page in swap may be read, until the next {@link #refresh}. Allow it only for the few
   * pages without which there would be no report at all.
   */
  public void allowSwapIn(boolean allowed) {
    reader.allowSwapIn(allowed);
  }

  public void forget() {
    Arrays.fill(cached, 0);
  }

  public boolean isResident(long address) throws IOException {
    return reader.isResident(address);
  }

  /** Reads many bytes at once, past the cache. */
  public void read(long address, byte[] into, int length) throws IOException {
    reader.read(address, into, 0, length);
  }

  public long word(long address) throws IOException {
    return unsigned(address, 8);
  }

  /** An unsigned number of 1 to 8 bytes, aligned to its size. */
  public long unsigned(long address, int size) throws IOException {
    if (size < 1 || size > 8 || (address & (size - 1)) != 0) {
      throw unreadable(address);
    }
    int at = load(address);
    long value = 0;
    for (int i = 0; i < size; i++) {
      value = (value << 8) | (cache[at + (LITTLE_ENDIAN ? size - 1 - i : i)] & 0xff);
    }
    return value;
  }

  /** A C string, cut at {@code limit} bytes. */
  public String string(long address, int limit) throws IOException {
    int at = load(address);
    int inBlock = Math.min(limit, BLOCK - at % BLOCK);
    for (int i = 0; i < inBlock; i++) {
      if (cache[at + i] == 0) {
        return new String(cache, at, i, UTF_8);
      }
    }
    byte[] bytes = new byte[limit];
    int length = 0;
    while (length < limit && (bytes[length] = cache[load(address + length)]) != 0) {
      length++;
    }
    return new String(bytes, 0, length, UTF_8);
  }

  /**
   * Caches the block at {@code addresses[index]} with one read, together with those of the
   * following addresses, as far as they are neighbours. No page is touched that none of them lies
   * in.
   */
  public void readAhead(long[] addresses, int index) throws IOException {
    long first = addresses[index] / BLOCK;
    int slot = slotOf(first);
    if (first <= 0 || cached[slot] == first) {
      return;
    }
    int blocks = 1;
    for (int i = index + 1; i < addresses.length && slot + blocks < SLOTS; i++) {
      long distance = addresses[i] / BLOCK - first;
      if (distance < 0 || distance > blocks || slotOf(first + distance) != slot + distance) {
        break;
      }
      blocks = Math.max(blocks, (int) distance + 1);
    }
    fill(first, blocks);
  }

  private void fill(long first, int blocks) throws IOException {
    int slot = slotOf(first);
    Arrays.fill(cached, slot, slot + blocks, 0);
    reader.read(first * BLOCK, cache, slot * BLOCK, blocks * BLOCK);
    for (int i = 0; i < blocks; i++) {
      cached[slot + i] = first + i;
    }
  }

  private int load(long address) throws IOException {
    long block = address / BLOCK;
    if (block <= 0) {
      throw unreadable(address);
    }
    int slot = slotOf(block);
    if (cached[slot] != block) {
      fill(block, 1);
    }
    return slot * BLOCK + (int) (address % BLOCK);
  }

  private static int slotOf(long block) {
    return (int) ((block + block / BLOCKS_IN_AN_ARENA) % SLOTS);
  }

  static CannotMeasure unreadable(long address) {
    return new CannotMeasure("the target has nothing to read at 0x" + Long.toHexString(address));
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
