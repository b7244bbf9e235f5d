package dev.jpages.internal.cli.command.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** What a run prints, on both streams. It goes to a file, so that the run never waits for us. */
final class RunOutput implements Closeable {
  private static final int LAST_LINES = 10;
  private static final int LONGEST_LINE = 300;

  private final Path file = Files.createTempFile("jpages-trial", ".out");

  RunOutput() throws IOException {}

  void capture(ProcessBuilder builder) {
    builder.redirectInput(new File("/dev/null"));
    builder.redirectErrorStream(true).redirectOutput(file.toFile());
  }

  double read(Metric metric) throws IOException, Stopped {
    try (BufferedReader reader = open()) {
      return metric.readFrom(ownLines(reader));
    }
  }

  List<String> lastLines() throws IOException {
    Deque<String> last = new ArrayDeque<>();
    try (BufferedReader reader = open()) {
      ownLines(reader)
          .forEach(
              line -> {
                String start = line.substring(0, Math.min(line.length(), LONGEST_LINE));
                last.addLast(start.replace("\t", "    "));
                if (last.size() > LAST_LINES) {
                  last.removeFirst();
                }
              });
    }
    return List.copyOf(last);
  }

  // Not Files.newBufferedReader, which refuses bytes that are not UTF-8.
  private BufferedReader open() throws IOException {
    return new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8));
  }

  /** Without the JVM's notice of the flags that we gave it. */
  private static Stream<String> ownLines(BufferedReader reader) {
    return reader.lines().filter(line -> !line.startsWith("Picked up _JAVA_OPTIONS:"));
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
