package dev.jpages.internal.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Where dumps go. Each appears whole or not at all, and only those that this JVM wrote are ever
 * removed.
 */
public final class DumpDirectory {
  private final File directory;
  private final int keep;
  private final Consumer<String> warnings;
  // By memory and not by name: in containers, many JVMs that share a directory have the same pid.
  private final Deque<File> written = new ArrayDeque<>();

  /** A removed directory is made again, and {@code warnings} gets a line about it. */
  public DumpDirectory(File directory, int keep, Consumer<String> warnings) {
    this.warnings = warnings;
    this.directory = directory;
    this.keep = keep;
  }

  public void write(Report report) throws IOException {
    byte[] json = (JsonWriter.compact(report) + "\n").getBytes(UTF_8);
    String name =
        "jpages-"
            + report.jvm().pid()
            + "-"
            + report.takenAt().replace("-", "").replace(":", "")
            + ".json";
    ensureDirectory();
    File part = new File(directory, "." + name.replace(".json", ".part"));
    File dump = new File(directory, name);
    try {
      if (!part.createNewFile()) {
        throw new IOException(part.getName() + " is in the way");
      }
      try (OutputStream out = new FileOutputStream(part)) {
        out.write(json);
        Files.move(part.toPath(), dump.toPath());
      } finally {
        part.delete();
      }
    } catch (IOException e) {
      throw new CannotMeasure("cannot write to " + directory + ": " + CannotMeasure.reason(e), e);
    }
    written.addLast(dump);
    while (written.size() > keep) {
      written.removeFirst().delete();
    }
  }

  private void ensureDirectory() throws IOException {
    if (directory.isDirectory()) {
      return;
    }
    if (!directory.mkdirs() && !directory.isDirectory()) {
      throw new CannotMeasure("cannot make the directory " + directory);
    }
    if (!written.isEmpty()) {
      warnings.accept(directory + " was removed; dumps go on in a new one");
    }
    written.clear();
  }
}
