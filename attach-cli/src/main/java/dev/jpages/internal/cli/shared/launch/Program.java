package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A process that jpages started, with all that it starts in turn. */
public final class Program implements Closeable {
  private static final long GRACE_MILLIS = 10_000;
  private static final long POLL_MILLIS = 5;

  // A variable in the environment. It also reaches orphans, and the workers that a Gradle daemon
  // starts for the program, which are not its descendants.
  private final String mark =
      "JPAGES_RUN_" + ProcessHandle.current().pid() + "_" + Long.toHexString(System.nanoTime());
  private final long ownStartTime = LinuxProcess.self(SystemRoot.LIVE).startTime();
  private final Process process;

  public Program(ProcessBuilder builder) throws IOException {
    builder.environment().put(mark, "1");
    process = builder.start();
  }

  public Process process() {
    return process;
  }

  /** Whether the process is the program or was started for it. */
  boolean includes(LinuxProcess other) {
    if (isYoungerThan(other)) {
      return false;
    }
    if (isAncestorOf(other)) {
      return true;
    }
    String environment = other.readIfPresent("environ");
    return environment != null && environment.contains(mark + "=");
  }

  /** True also if the other has exited. */
  boolean isYoungerThan(LinuxProcess other) {
    return other.startTime() < ownStartTime;
  }

  /** True also for the program itself. */
  boolean isAncestorOf(LinuxProcess other) {
    Optional<ProcessHandle> next = ProcessHandle.of(other.pid());
    while (next.isPresent() && next.get().pid() != process.pid()) {
      next = next.get().parent();
    }
    return next.isPresent();
  }

  /** The processes that it includes and that still run. */
  List<ProcessHandle> family() {
    return ProcessHandle.allProcesses()
        .filter(other -> includes(LinuxProcess.of(SystemRoot.LIVE, other.pid())))
        .toList();
  }

  /** Sends the family SIGTERM, and SIGKILL to what is left after ten seconds. */
  @Override
  public synchronized void close() {
    List<ProcessHandle> family = family();
    family.forEach(ProcessHandle::destroy);
    awaitEnd(family);
    // A member may have started another process on its way out.
    List<ProcessHandle> stubborn = Stream.concat(family.stream(), family().stream()).toList();
    stubborn.forEach(ProcessHandle::destroyForcibly);
    awaitEnd(stubborn);
    process.destroyForcibly().onExit().join();
  }

  private static void awaitEnd(List<ProcessHandle> members) {
    Deadline grace = Deadline.after(GRACE_MILLIS);
    while (members.stream().anyMatch(Program::runs) && !grace.hasPassed()) {
      grace.pause(POLL_MILLIS);
    }
  }

  /** A zombie is alive to ProcessHandle, and in a container nobody may reap it. */
  private static boolean runs(ProcessHandle member) {
    return member.isAlive() && LinuxProcess.of(SystemRoot.LIVE, member.pid()).startTime() >= 0;
  }
}
