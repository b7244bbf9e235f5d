package dev.jpages.internal.linux;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A stand-in for {@code /proc} and {@code /sys} in a temporary directory, with 4 KiB pages. */
public final class RecordedTree implements AutoCloseable {
  private final Path directory = Files.createTempDirectory("jpages-tree");
  public final SystemRoot root = new SystemRoot(directory);

  public RecordedTree() throws IOException {
    words("/proc/self/auxv", 0, 6, 4096);
  }

  public void text(String file, String text) throws IOException {
    Files.writeString(place(file), text);
  }

  public void words(String file, long index, long... words) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(words.length * 8).order(ByteOrder.nativeOrder());
    bytes.asLongBuffer().put(words);
    try (RandomAccessFile out = new RandomAccessFile(place(file).toFile(), "rw")) {
      out.seek(index * 8);
      out.write(bytes.array());
    }
  }

  private Path place(String file) throws IOException {
    Files.createDirectories(root.path(file).getParent());
    return root.path(file);
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
