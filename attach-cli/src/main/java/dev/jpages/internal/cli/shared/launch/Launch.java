package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run of a user's command, during which each of its JVMs is found and sampled. */
public final class Launch implements Closeable {
  private enum Mode {
    /** The shortest JVM lives some 30 ms. */
    WATCHED(10),
    /** Its JVMs are found at their exit. The rare look is for one that is not held there. */
    TIMED(250);

    final long lookMillis;

    Mode(long lookMillis) {
      this.lookMillis = lookMillis;
    }
  }

  private static final long TICK_MILLIS = 2;

  private final Mode mode;
  private final Method method;
  private final Method outside;
  private final ExitHolds holds;
  private final long startedAt;
  private final Program program;
  private final JvmLookout lookout;
  private long heldNanos;
  private long runNanos;
  private boolean closed;

  private Launch(Mode mode, JavaCommand command, Method method, ExitHolds holds) {
    this.mode = mode;
    this.method = method;
    this.holds = holds;
    outside =
        new Method(
            Method.AgentUse.NEVER, Method.Sampling.CLI, method.options(), method.timeoutMillis());
    startedAt = System.nanoTime();
    program = command.start();
    lookout = new JvmLookout(program);
  }

  /**
   * Starts a command that must behave as it would without us. Its JVMs are also sampled as they
   * run, for those that cannot be held at their exit.
   *
   * @param agentSeesMore whether the caller wants figures that the agent may know better
   */
  public static Launch watched(JavaCommand command, Method method, boolean agentSeesMore)
      throws IOException {
    ExitHolds holds = new ExitHolds();
    try {
      holds.offer(command, method, agentSeesMore);
      return new Launch(Mode.WATCHED, command, method, holds).begin();
    } catch (IOException | BadInput e) {
      holds.delete();
      throw e;
    }
  }

  /** Starts a command whose JVMs are left alone until their exit. Nothing of it outlives it. */
  public static Launch timed(JavaCommand command) throws IOException {
    ExitHolds holds = new ExitHolds();
    try {
      holds.impose(command);
      return new Launch(Mode.TIMED, command, Method.OUTSIDE, holds).begin();
    } catch (IOException | BadInput e) {
      holds.delete();
      throw e;
    }
  }

  private Launch begin() {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this::stopAll));
    } catch (IllegalStateException shuttingDown) {
      stopAll();
    }
    lookout.start(mode.lookMillis);
    return this;
  }

  /** Samples until the command exits or the deadline passes. The exit code; null if it runs on. */
  public @Nullable Integer await(Deadline deadline) throws IOException, InterruptedException {
    Process process = program.process();
    while (!process.waitFor(TICK_MILLIS, TimeUnit.MILLISECONDS) && !deadline.hasPassed()) {
      serveAgent();
      serveGate();
      if (mode == Mode.WATCHED && !method.needsAgent()) {
        lookout.jvms().forEach(jvm -> jvm.sampleIfDue(outside));
      }
    }
    runNanos = System.nanoTime() - startedAt - heldNanos;
    lookout.stop();
    lookout.look();
    return process.isAlive() ? null : process.exitValue();
  }

  private void serveAgent() throws IOException {
    ExitAgent agent = holds.agent();
    try (UnixSocket peer = agent == null ? null : agent.acceptCaller()) {
      if (peer != null) {
        sampleAtExit(peer.peerPid(), method, new AgentClient(peer, peer.peerPid()));
      }
    }
  }

  private void serveGate() throws IOException {
    ExitGate gate = holds.gate();
    if (gate != null && gate.isAnyoneWaiting()) {
      long began = System.nanoTime();
      gate.letThrough(pid -> sampleAtExit(pid, outside, null));
      heldNanos += System.nanoTime() - began;
    }
  }

  private void sampleAtExit(long pid, Method how, @Nullable AgentClient agent) {
    lookout.look();
    LaunchedJvm jvm = lookout.withPid(pid);
    if (jvm != null) {
      jvm.sampleAtExit(how, agent);
    }
  }

  /** Samples the JVMs that still run, and returns them, the youngest last. */
  public List<LaunchedJvm> sampleRunning() {
    List<LaunchedJvm> running =
        lookout.jvms().stream()
            .filter(jvm -> !jvm.hasEnded())
            .sorted(
                Comparator.comparingLong(LaunchedJvm::startTime)
                    .thenComparingLong(LaunchedJvm::pid))
            .toList();
    running.forEach(jvm -> jvm.sampleAfresh(holds.agent() == null ? outside : method, null));
    return running;
  }

  /** The JVMs that have ended, in that order. */
  public List<LaunchedJvm> ended() {
    return lookout.jvms().stream()
        .filter(LaunchedJvm::hasEnded)
        .sorted(Comparator.comparingLong(LaunchedJvm::endedAt))
        .toList();
  }

  /** How long the command ran, without the time for which we held its JVMs. */
  public long runNanos() {
    return runNanos;
  }

  /** Stops a command that still runs. What a watched one has left running on purpose stays. */
  @Override
  public synchronized void close() {
    if (mode == Mode.TIMED || program.process().isAlive() || program.family().isEmpty()) {
      stopAll();
      return;
    }
    // The directory stays, since a daemon will write to the gate's path at its exit. Without it the
    // daemon would print a warning, or follow a link that another user has put there.
    closed = true;
    lookout.stop();
    holds.release();
  }

  private synchronized void stopAll() {
    if (closed) {
      return;
    }
    closed = true;
    lookout.stop();
    holds.release();
    program.close();
    holds.delete();
  }
}
