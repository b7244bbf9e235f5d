package dev.jpages.testapps.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A process that a test started. Its output goes to files, so it never blocks; closing kills it and
 * all that it started.
 */
public class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final List<String> command;
  private final Path out;
  private final Path err;
  private final Process process;

  public Child(ProcessBuilder builder) {
    command = List.copyOf(builder.command());
    try {
      out = Files.createTempFile("jpages-it", ".out");
      err = Files.createTempFile("jpages-it", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Polls until the condition holds, and fails if it never does. */
  public static void await(String what, BooleanSupplier condition) {
    for (long end = System.nanoTime() + PATIENCE.toNanos();
        !condition.getAsBoolean();
        LockSupport.parkNanos(5_000_000)) {
      assertThat(System.nanoTime() < end).as("gave up waiting for %s", what).isTrue();
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String out() {
    return Proc.read(out);
  }

  public String err() {
    return Proc.read(err);
  }

  public void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException("it printed: " + out() + err(), e);
    }
  }

  public void endInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the first line of standard output that starts so, and returns the rest of it. */
  public String awaitLine(String prefix) {
    return awaitLine(prefix, 0);
  }

  String awaitLine(String prefix, int earlier) {
    await("a line '" + prefix + "'", () -> !isAlive() || linesAfter(prefix).size() > earlier);
    assertThat(linesAfter(prefix))
        .as("lines '%s' of%n%s%s", prefix, out(), err())
        .hasSizeGreaterThan(earlier);
    return linesAfter(prefix).get(earlier);
  }

  /** Of each whole line that starts so, the rest. */
  public List<String> linesAfter(String prefix) {
    String text = out();
    return text.substring(0, text.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()).strip())
        .toList();
  }

  /** Sends a signal, such as "STOP". */
  public void signal(String name) {
    Run.of("sh", "-c", "kill -" + name + " " + pid()).succeeded();
  }

  public Run awaitEnd() {
    try {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("gave up waiting for the end of %s", command)
          .isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError("interrupted", e);
    }
    return new Run(process.exitValue(), out(), err());
  }

  @Override
  public void close() {
    // Finding descendants reads all of /proc, and a process that has ended has none.
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
    }
    process.destroyForcibly().onExit().join();
    out.toFile().delete();
    err.toFile().delete();
  }
}
