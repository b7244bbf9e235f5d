package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.attach.AgentJar;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.target.JvmProcesses;
import dev.jpages.internal.cli.shared.target.Method;
import dev.jpages.internal.cli.shared.target.Observer;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Report;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The program of {@code check -- COMMAND}. Its JVMs start with the agent, which calls us at their
 * exit and waits for the sample.
 */
public final class CheckedProgram implements Closeable {
  /** The variables that a JVM takes options from. The launcher sets them aside. */
  public static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private static final String SOCKET = "socket";

  private final Method method;
  private final Path directory;
  private @Nullable UnixSocket server;
  private @Nullable Program program;
  private @Nullable Report last;
  private String failure =
      "no JVM called at its exit: it must be HotSpot 17 or later and must not halt or crash;"
          + " --after DURATION measures it earlier";

  public CheckedProgram(Method method) throws IOException {
    this.method = method;
    directory = Files.createTempDirectory("jpages-check");
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** Starts the command, with our standard input and output. */
  public void start(List<String> command) throws IOException {
    server = UnixSocket.listen(directory.resolve(SOCKET));
    // The program may change its user. Callers are told apart by their pid.
    Files.setPosixFilePermissions(
        directory.resolve(SOCKET), PosixFilePermissions.fromString("rw-rw-rw-"));
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx--x--x"));
    String agent =
        "-javaagent:" + AgentJar.writeTo(directory) + "=exit-socket=" + directory.resolve(SOCKET);
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command)).inheritIO();
    Map<String, String> environment = builder.environment();
    for (String name : OPTION_VARIABLES) {
      String saved = environment.remove("JPAGES_SAVED_" + name);
      if (saved != null && !saved.isEmpty()) {
        environment.put(name, saved);
      }
    }
    if (("/" + command.get(0)).endsWith("/java")) {
      builder.command().add(1, agent);
    } else {
      environment.merge(
          "JAVA_TOOL_OPTIONS", "\"" + agent + "\"", (theirs, ours) -> theirs + " " + ours);
    }
    try {
      program = new Program(builder);
    } catch (IOException e) {
      throw new BadInput(
          "cannot run '"
              + command.get(0)
              + "': "
              + CannotMeasure.reason(Objects.requireNonNullElse(e.getCause(), e))
              + "; check the command after --");
    }
  }

  /**
   * Waits until the program has exited or the deadline has passed, and samples each of its JVMs
   * that exits meanwhile. Returns the exit code, or null if it still runs.
   */
  public @Nullable Integer await(Deadline deadline) throws IOException {
    Process process = requireNonNull(program).process();
    while (process.isAlive() && !deadline.hasPassed()) {
      try (UnixSocket peer =
          requireNonNull(server).accept(Deadline.after(Math.min(20, deadline.millisLeft())))) {
        long pid = peer == null ? 0 : peer.peerPid();
        if (peer != null && program.family().stream().anyMatch(member -> member.pid() == pid)) {
          sample(LinuxProcess.of(SystemRoot.LIVE, pid), new AgentClient(peer, pid));
        }
      }
    }
    return process.isAlive() ? null : process.exitValue();
  }

  /**
   * Samples the program's youngest JVM: a build tool's or a script's own is older than the one that
   * it starts.
   */
  public void sampleNow() {
    List<Long> pids = requireNonNull(program).family().stream().map(ProcessHandle::pid).toList();
    last = null;
    failure = "the program runs no JVM at this moment; give a later --after";
    JvmProcesses.find().stream()
        .map(JvmProcesses.Found::process)
        .filter(process -> pids.contains(process.pid()))
        .max(Comparator.comparingLong(LinuxProcess::startTime))
        .ifPresent(process -> sample(process, null));
  }

  private void sample(LinuxProcess process, @Nullable AgentClient agent) {
    last = null;
    try (Observer observer = new Observer(process, method, agent)) {
      last = observer.take();
    } catch (IOException e) {
      failure = CannotMeasure.reason(e);
    }
  }

  /** The last sample. */
  public Report report() throws CannotMeasure {
    if (last == null) {
      throw new CannotMeasure(failure);
    }
    return last;
  }

  /** Stops the program if it still runs. */
  @Override
  public synchronized void close() {
    // The socket's name goes first, so that no agent waits for a sample while it is stopped.
    directory.resolve(SOCKET).toFile().delete();
    if (server != null) {
      server.close();
    }
    if (program != null) {
      program.close();
    }
    directory.resolve(AgentJar.NAME).toFile().delete();
    directory.toFile().delete();
  }
}
