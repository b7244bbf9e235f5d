package dev.jpages;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.sample.PageRange;
import dev.jpages.internal.sample.SampleOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a range of addresses touches, in this process or another.
 *
 * <pre>{@code
 * Pages pages = Pages.of(ByteBuffer.allocateDirect(64 << 20));
 * long resident = pages.footprint().residentBytes();
 * FlagCount thp = pages.count(PageFlag.THP);
 * }</pre>
 *
 * <p>An instance is immutable and holds nothing open: each call reads the kernel anew, in constant
 * memory, and faults no page in. Addresses are unsigned and need no alignment. An address that is
 * not mapped is an absent page. Another process must belong to the same user, unless the caller is
 * root.
 */
public final class Pages {
  private final LinuxProcess process;
  private final long start;
  private final long end;
  private final @Nullable ByteBuffer buffer;

  private Pages(LinuxProcess process, long start, long end, @Nullable ByteBuffer buffer) {
    if (Long.compareUnsigned(start, end) > 0) {
      throw new IllegalArgumentException(
          "the range ends at "
              + AddressRange.hex(end)
              + ", before its start "
              + AddressRange.hex(start));
    }
    this.process = process;
    this.start = start;
    this.end = end;
    this.buffer = buffer;
  }

  /**
   * Selects a range of this process.
   *
   * @param start the first address
   * @param end the address after the last; equal to {@code start} for no pages
   * @return the pages
   * @throws IllegalArgumentException if the range is reversed
   */
  public static Pages between(long start, long end) {
    return new Pages(self(), start, end, null);
  }

  /**
   * Selects one page of this process.
   *
   * @param address any address in it
   * @return the one page; {@link #first} reads it
   */
  public static Pages at(long address) {
    // The range of the very last byte would wrap around.
    return address == -1 ? between(-2, -1) : between(address, address + 1);
  }

  /**
   * Selects a buffer's whole capacity, whatever its position and limit. Pass a slice for a part.
   *
   * @param buffer a direct or mapped buffer, which the result keeps from being collected
   * @return the pages
   * @throws IllegalArgumentException if it is a heap buffer
   */
  public static Pages of(ByteBuffer buffer) {
    long address = BufferAddress.of(buffer);
    return new Pages(self(), address, address + buffer.capacity(), buffer);
  }

  /**
   * Selects the mapping that holds the calling thread's stack; for a virtual thread, its carrier's.
   *
   * @return the pages, which stand for the stack while the thread lives
   * @throws IOException if {@code /proc} does not tell the stack pointer
   */
  public static Pages ofThreadStack() throws IOException {
    // The call that reads this file is the one that it describes: "... STACK-POINTER
    // PROGRAM-COUNTER".
    List<String> words = Fields.splitWords(SystemRoot.LIVE.read("/proc/thread-self/syscall"));
    if (words.size() < 3) {
      throw new CannotMeasure("/proc/thread-self/syscall has no stack pointer");
    }
    long stackPointer = Long.decode(words.get(words.size() - 2));
    Mapping stack = Snapshot.of(self()).requireMappingAt(stackPointer);
    return between(stack.start(), stack.end());
  }

  /**
   * Selects the same addresses in another process.
   *
   * @param pid the process, which need not be a JVM
   * @return the pages
   */
  public Pages inProcess(long pid) {
    return new Pages(LinuxProcess.of(SystemRoot.LIVE, pid), start, end, null);
  }

  /**
   * Tells the size of a base page on this machine.
   *
   * @return the size in bytes
   * @throws IOException if {@code /proc} cannot be read
   */
  public static long pageSize() throws IOException {
    return SystemRoot.LIVE.pageSize();
  }

  /** {@return the first address} */
  public long start() {
    return start;
  }

  /** {@return the address after the last} */
  public long end() {
    return end;
  }

  /**
   * Reads the pages as they are asked for. Close a stream that is not read to its end. It throws
   * {@link UncheckedIOException} if the process exits meanwhile.
   *
   * @return each page, in address order
   * @throws IOException if the process cannot be read
   */
  public Stream<Page> stream() throws IOException {
    return PageStream.of(rangeTo(end), buffer);
  }

  /**
   * Reads the first page.
   *
   * @return the page
   * @throws java.util.NoSuchElementException if the range is empty
   * @throws IOException if the process cannot be read
   */
  public Page first() throws IOException {
    try (Stream<Page> pages = PageStream.of(rangeTo(start == end ? end : start + 1), buffer)) {
      return pages.findFirst().orElseThrow();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /**
   * Counts one flag.
   *
   * @param flag the flag
   * @return the pages that have it, those that tell, and all
   * @throws IOException if the process cannot be read
   */
  public FlagCount count(PageFlag flag) throws IOException {
    return requireNonNull(count(List.of(flag.name())).get(flag));
  }

  /**
   * Counts every flag in one pass.
   *
   * @return the count of each flag
   * @throws IOException if the process cannot be read
   */
  public Map<PageFlag, FlagCount> counts() throws IOException {
    return count(FlagWord.names());
  }

  /**
   * Measures the resident, swapped and huge bytes. This may read {@code smaps}, which holds up the
   * process's own {@code mmap} calls for some milliseconds for each GiB of small pages.
   *
   * @return the figures, to the byte
   * @throws IOException if the process cannot be read
   */
  public Footprint footprint() throws IOException {
    return sample(SampleOptions.DEFAULT);
  }

  /**
   * As {@link #footprint}, and also sorts the bytes by folio size, kind, share count, cgroup and
   * node.
   *
   * @return the figures
   * @throws IOException if the process cannot be read
   */
  public Footprint census() throws IOException {
    return sample(SampleOptions.CENSUS);
  }

  @Override
  public String toString() {
    return AddressRange.hex(start) + "-" + AddressRange.hex(end) + " in process " + process.pid();
  }

  private Map<PageFlag, FlagCount> count(List<String> names) throws IOException {
    Map<PageFlag, FlagCount> counts = new EnumMap<>(PageFlag.class);
    try {
      rangeTo(end)
          .count(names)
          .forEach(
              (name, count) ->
                  counts.put(
                      PageFlag.valueOf(name),
                      new FlagCount(count.set(), count.available(), count.total())));
    } finally {
      Reference.reachabilityFence(buffer);
    }
    return counts;
  }

  private Footprint sample(SampleOptions options) throws IOException {
    try {
      return new Footprint(rangeTo(end).area(options));
    } finally {
      Reference.reachabilityFence(buffer);
    }
  }

  private PageRange rangeTo(long address) throws IOException {
    return PageRange.between(Snapshot.of(process), ScanIoctl.Opener.NONE, start, address);
  }

  private static LinuxProcess self() {
    return LinuxProcess.self(SystemRoot.LIVE);
  }
}
