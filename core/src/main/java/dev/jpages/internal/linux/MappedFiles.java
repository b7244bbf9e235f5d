package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the files behind a process's mappings, so that their pages need not be mapped into it. */
final class MappedFiles implements Closeable {
  private static final int MAX_FILES = 16;

  private final LinuxProcess process;

  /** By the mapping's device and inode; null for a file that could not be opened. */
  private final Map<String, @Nullable RandomAccessFile> files = new HashMap<>();

  MappedFiles(LinuxProcess process) {
    this.process = process;
  }

  /** Reads what the mapping would show at the address. False if the file cannot be had. */
  boolean read(Mapping mapping, long address, byte[] into, int offset, int length) {
    String key = mapping.fileKey();
    if (!files.containsKey(key) && files.size() < MAX_FILES) {
      files.put(key, open(mapping));
    }
    RandomAccessFile file = files.get(key);
    if (file == null) {
      return false;
    }
    try {
      file.seek(mapping.offset() + address - mapping.start());
      file.readFully(into, offset, length);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private @Nullable RandomAccessFile open(Mapping mapping) {
    try {
      // map_files has the very file, also a deleted one, but it is open to root alone.
      String range = Long.toHexString(mapping.start()) + "-" + Long.toHexString(mapping.end());
      Path path = process.path("map_files/" + range);
      if (!Files.isRegularFile(path)) {
        path = process.path("root" + mapping.path());
      }
      boolean same =
          Files.isRegularFile(path) && Files.getAttribute(path, "unix:ino").equals(mapping.inode());
      return same ? new RandomAccessFile(path.toFile(), "r") : null;
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    for (RandomAccessFile file : files.values()) {
      if (file != null) {
        file.close();
      }
    }
    files.clear();
  }
}
