package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A process that jpages started. It does not outlive jpages, unless jpages is killed outright. */
public final class Program implements Closeable {
  private static final long GRACE_MILLIS = 10_000;

  private final Process process;

  public Program(ProcessBuilder builder) throws IOException {
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  public Process process() {
    return process;
  }

  /** The process and all below it. */
  public List<ProcessHandle> family() {
    return Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
  }

  /** Sends the family SIGTERM, and SIGKILL to what is left after ten seconds. */
  @Override
  public synchronized void close() {
    if (!process.isAlive()) {
      return;
    }
    List<ProcessHandle> family = family();
    family.forEach(ProcessHandle::destroy);
    Deadline grace = Deadline.after(GRACE_MILLIS);
    // A zombie is alive to ProcessHandle, and in a container nobody may reap it.
    while (family.stream()
            .anyMatch(
                member ->
                    member.isAlive()
                        && LinuxProcess.of(SystemRoot.LIVE, member.pid()).startTime() >= 0)
        && !grace.hasPassed()) {
      grace.pause(5);
    }
    family.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
