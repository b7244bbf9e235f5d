package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.SystemRoot;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/** The means by which a launch holds JVMs at their exit, and the directory that they live in. */
final class ExitHolds {
  /** From this value of kernel.yama.ptrace_scope on, not even a parent may read a process. */
  private static final int YAMA_ADMIN_ONLY = 2;

  private final Path directory;
  private @Nullable ExitGate gate;
  private @Nullable ExitAgent agent;

  ExitHolds() throws IOException {
    directory = Files.createTempDirectory("jpages-run");
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx--x--x"));
  }

  @Nullable ExitGate gate() {
    return gate;
  }

  @Nullable ExitAgent agent() {
    return agent;
  }

  /** Holds every JVM with the gate, whatever its own flags say. */
  void impose(JavaCommand command) throws IOException {
    gate = new ExitGate(directory);
    command.override("-XX:+UsePerfData " + JavaCommand.quoted(gate.flag()));
  }

  /** Adds what does not change the program: the gate, and the agent if it helps and is harmless. */
  void offer(JavaCommand command, Method method, boolean agentSeesMore) throws IOException {
    if (method.needsAgent()) {
      insistOnAgent(command);
      return;
    }
    offerGate(command);
    boolean gateWorks = gate != null && !command.mentions(ExitGate.UNDOING_FLAG);
    boolean helps = agentSeesMore || !gateWorks || isOutsideClosed();
    boolean isForbidden = method.agent() == Method.AgentUse.NEVER;
    if (helps && !isForbidden && AgentRisk.isProvenHarmless(command)) {
      addAgent(command);
    }
  }

  private void offerGate(JavaCommand command) {
    if (command.mentions("PerfDataSave")) {
      return;
    }
    try {
      gate = new ExitGate(directory);
      command.add(gate.flag());
    } catch (IOException e) {
      Console.notice("a JVM may end before it is sampled: " + CannotMeasure.reason(e));
    }
  }

  private void insistOnAgent(JavaCommand command) throws IOException {
    String conflict = AgentRisk.knownConflict(command);
    if (conflict != null) {
      throw new CannotMeasure(
          "cannot use the agent: " + conflict + "; drop --agent or --sampler agent");
    }
    addAgent(command);
  }

  private void addAgent(JavaCommand command) throws IOException {
    agent = new ExitAgent(directory);
    command.add(agent.flag());
  }

  private static boolean isOutsideClosed() {
    String scope = SystemRoot.LIVE.readIfPresent("/proc/sys/kernel/yama/ptrace_scope");
    return scope != null && Integer.parseInt(scope.strip()) >= YAMA_ADMIN_ONLY;
  }

  /** From now on no JVM waits. */
  void release() {
    if (gate != null) {
      gate.close();
    }
    if (agent != null) {
      agent.close();
    }
  }

  void delete() {
    release();
    for (File file : requireNonNullElse(directory.toFile().listFiles(), new File[0])) {
      file.delete();
    }
    directory.toFile().delete();
  }
}
