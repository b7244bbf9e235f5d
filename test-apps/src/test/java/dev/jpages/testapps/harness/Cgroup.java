package dev.jpages.testapps.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A cgroup v1 below the tests' own, so that it can only tighten what holds for them. */
public record Cgroup(Path directory) implements AutoCloseable {
  /** The test is skipped where the controller is on cgroup v2, which the guest covers. */
  public static Cgroup create(String controller) {
    Needs.admin();
    Path own =
        Proc.read(ProcessHandle.current().pid(), "cgroup")
            .lines()
            .map(line -> line.split(":", 3))
            .filter(fields -> fields[1].equals(controller))
            .map(fields -> Path.of("/sys/fs/cgroup", controller, fields[2]))
            .findFirst()
            .orElse(null);
    assumeTrue(
        own != null && Files.isWritable(own), "needs cgroup v1's " + controller + " controller");
    return new Cgroup(own).child();
  }

  public Cgroup child() {
    try {
      return new Cgroup(Files.createTempDirectory(directory, "jpages-it"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The prefix that runs a command in this group. */
  public List<String> prefix() {
    return List.of("sh", "-ec", "echo $$ >\"$0\"; exec \"$@\"", directory + "/cgroup.procs");
  }

  public String read(String file) {
    return Proc.read(directory.resolve(file)).strip();
  }

  public long number(String file) {
    return Long.parseLong(read(file));
  }

  public void set(String file, Object value) {
    try {
      Files.writeString(directory.resolve(file), value.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets the memory limit this far above what is used now. */
  public void leaveMemory(long bytes) {
    set("memory.limit_in_bytes", number("memory.usage_in_bytes") + bytes);
  }

  /** Its processes must have been ended, and its children closed. */
  @Override
  public void close() {
    Child.await("the removal of " + directory, () -> directory.toFile().delete());
  }
}
