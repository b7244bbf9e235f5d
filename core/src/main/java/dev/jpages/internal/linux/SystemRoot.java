package dev.jpages.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The one way to {@code /proc} and {@code /sys}, so that a test can put a recorded tree there. */
public final class SystemRoot {
  public static final SystemRoot LIVE = new SystemRoot(Path.of("/"));

  private static final int MAX_FILE_BYTES = 16 << 20;
  private static final long AT_PAGESZ = 6;

  private final Path directory;
  private volatile long pageSize;
  private volatile long pmdSize;
  private volatile @Nullable KernelRelease release;

  public SystemRoot(Path directory) {
    this.directory = directory;
  }

  /** The place of an absolute path, such as {@code /proc/meminfo}, under this root. */
  public Path path(String absolute) {
    return directory.resolve(absolute.substring(1));
  }

  /** A small file's text, without the white space at its ends. */
  public String read(String absolute) throws IOException {
    return new String(readBytes(absolute), UTF_8).strip();
  }

  /** As {@link #read}, or null if the file is missing or unreadable. */
  public @Nullable String readIfPresent(String absolute) {
    try {
      return read(absolute);
    } catch (IOException e) {
      return null;
    }
  }

  public byte[] readBytes(String absolute) throws IOException {
    // Not NIO: it takes a direct buffer, and reserving one can call System.gc() in the target.
    try (InputStream in = new FileInputStream(path(absolute).toFile())) {
      // A sysctl answers its first read only, so that read must be large enough for any number.
      byte[] bytes = new byte[256];
      int length = 0;
      for (int n; (n = in.read(bytes, length, bytes.length - length)) > 0; ) {
        length += n;
        if (length == MAX_FILE_BYTES) {
          throw new CannotMeasure(absolute + " is larger than 16 MiB");
        }
        if (length == bytes.length) {
          bytes = Arrays.copyOf(bytes, length * 4);
        }
      }
      return Arrays.copyOf(bytes, length);
    }
  }

  /** The names in a directory, sorted; none if it cannot be listed. */
  public List<String> list(String absolute) {
    String[] names = path(absolute).toFile().list();
    return names == null ? List.of() : List.copyOf(new TreeSet<>(Arrays.asList(names)));
  }

  /** The base page size. */
  public long pageSize() throws IOException {
    if (pageSize == 0) {
      pageSize = readPageSize();
    }
    return pageSize;
  }

  /** The size that one PMD entry maps: the smallest page that counts as huge. */
  public long pmdSize() throws IOException {
    if (pmdSize == 0) {
      String size = readIfPresent("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size");
      // With /sys hidden: a PMD entry stands for one page full of 8-byte entries.
      pmdSize = size != null ? Long.parseLong(size) : pageSize() * (pageSize() / Long.BYTES);
    }
    return pmdSize;
  }

  /** Whether any page on the host is in swap; true if that cannot be told. */
  public boolean swapInUse() {
    String text = readIfPresent("/proc/meminfo");
    if (text == null) {
      return true;
    }
    Fields meminfo = Fields.parse(text);
    Long total = meminfo.bytes("SwapTotal");
    return total == null || !total.equals(meminfo.bytes("SwapFree"));
  }

  /**
   * Whether smaps may leave out a PMD mapping altogether. Linux 6.1 to 6.4 do that from the moment
   * that NUMA balancing marks it until the next access.
   */
  public boolean smapsMissesHugePages() {
    if (kernelIsBefore(6, 1) || !kernelIsBefore(6, 5)) {
      return false;
    }
    String balancing = readIfPresent("/proc/sys/kernel/numa_balancing");
    return balancing != null && !balancing.equals("0");
  }

  /** Whether the kernel is known to be older than this release. */
  public boolean kernelIsBefore(int major, int minor) {
    if (release == null) {
      release = KernelRelease.parse(readIfPresent("/proc/sys/kernel/osrelease"));
    }
    return release.isBefore(major, minor);
  }

  private long readPageSize() throws IOException {
    LongBuffer auxv = ByteBuffer.wrap(auxv()).order(ByteOrder.nativeOrder()).asLongBuffer();
    for (int i = 0; i + 1 < auxv.limit(); i += 2) {
      if (auxv.get(i) == AT_PAGESZ) {
        return auxv.get(i + 1);
      }
    }
    long smallest = Long.MAX_VALUE;
    for (Mapping mapping : LinuxProcess.self(this).maps()) {
      smallest = Math.min(smallest, Long.lowestOneBit(mapping.start() | mapping.end()));
    }
    return smallest;
  }

  /** Empty where it is closed: to a process that is not dumpable, or whose first thread ended. */
  private byte[] auxv() {
    try {
      return readBytes("/proc/self/auxv");
    } catch (IOException e) {
      return new byte[0];
    }
  }
}
