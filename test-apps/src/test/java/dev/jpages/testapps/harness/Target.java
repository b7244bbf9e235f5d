package dev.jpages.testapps.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.targets.Idle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A running JVM to report on. Its program prints "ready" and then answers lines, as {@link Idle}
 * does.
 */
public final class Target extends Child {
  private final long jvmPid;

  /**
   * Starts the command and waits until its JVM is ready. The JVM may be a descendant, as under
   * {@code unshare --fork}.
   */
  public Target(ProcessBuilder builder) {
    super(builder);
    try {
      awaitLine("ready");
    } catch (AssertionError e) {
      super.close();
      throw e;
    }
    jvmPid =
        ProcessHandle.of(super.pid())
            .orElseThrow()
            .descendants()
            .map(ProcessHandle::pid)
            .filter(pid -> Proc.read(pid, "comm").startsWith("java"))
            .findFirst()
            .orElse(super.pid());
  }

  /** {@link Idle} with 32 MiB live, on the JDK that runs the tests. */
  public static Target idle(String... flags) {
    return start(List.of(), Jdk.current(), List.of(flags), Idle.class, "32");
  }

  /**
   * Starts a program after a prefix such as {@link Users#ordinary}. The heap is 256 MiB unless the
   * flags say otherwise.
   */
  public static Target start(
      List<String> prefix, Jdk jdk, List<String> flags, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.addAll(jdk.command(flags, main, arguments));
    return new Target(new ProcessBuilder(command).directory(Stage.directory().toFile()));
  }

  @Override
  public long pid() {
    return jvmPid;
  }

  /** The pid as an argument. */
  public String id() {
    return Long.toString(pid());
  }

  /** {@code jpages report PID --format json} with these options. */
  public JsonReport report(String... options) {
    return Jpages.run(
            Stream.concat(Stream.of("report", id(), "--format", "json"), Stream.of(options))
                .toArray(String[]::new))
        .report();
  }

  /** Sends a line and returns what follows "pong" in the answer. */
  public String ask(String line) {
    int earlier = linesAfter("pong").size();
    send(line);
    return awaitLine("pong", earlier);
  }

  /**
   * Asserts that it still answers, has printed nothing but the JDK's notice about agents, and holds
   * no file of ours.
   */
  public void assertUnharmed() {
    ask("ping");
    assertThat(out()).doesNotContain("Full thread dump", "jpages", "Exception");
    assertThat(err().lines().filter(line -> !isNoticeOfAgents(line))).isEmpty();
    assertThat(leftovers()).isEmpty();
  }

  /** From JDK 21, the JVM prints these lines for any agent that is loaded at run time. */
  public static boolean isNoticeOfAgents(String line) {
    return line.matches(
        "WARNING: (A Java agent has been loaded|If a serviceability tool|Dynamic loading of"
            + " agents).*");
  }

  /** The files of an attach in its /tmp. */
  public List<String> leftovers() {
    List<String> pids = List.of(Proc.status(pid(), "NSpid").split("\\s+"));
    String inner = pids.get(pids.size() - 1);
    return Proc.list(pid(), "root/tmp").stream()
        .filter(name -> name.matches("\\.jpages-" + inner + "-\\d+|\\.attach_pid" + inner))
        .toList();
  }

  /** Lets it exit first, so that it removes its own files. */
  @Override
  public void close() {
    if (isAlive()) {
      ProcessHandle.of(jvmPid).ifPresent(ProcessHandle::destroy);
      for (int i = 0; i < 400 && isAlive(); i++) {
        LockSupport.parkNanos(5_000_000);
      }
    }
    super.close();
  }
}
