package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.JvmProcesses;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the JVMs of a program as they start, and notes when they end. */
final class JvmLookout {
  private final Program program;
  private final List<LaunchedJvm> found = new ArrayList<>();
  // The pids that need no second look: JVMs that were found, and processes of others.
  private final Set<String> settled = new HashSet<>();
  // A process may become a JVM at any time, but not without new threads.
  private final Map<String, Long> threadsAtLastLook = new HashMap<>();
  private volatile boolean stopped;

  JvmLookout(Program program) {
    this.program = program;
  }

  /** Looks in a thread of its own, since a JVM may come and go during one sample. */
  void start(long pauseMillis) {
    Thread thread =
        new Thread(
            () -> {
              while (!stopped) {
                look();
                Deadline.never().pause(pauseMillis);
              }
            },
            "jpages-lookout");
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    stopped = true;
  }

  /** In the order in which they were found. */
  synchronized List<LaunchedJvm> jvms() {
    return List.copyOf(found);
  }

  /** The program's latest JVM with this pid, or null. */
  synchronized @Nullable LaunchedJvm withPid(long pid) {
    return found.stream().filter(jvm -> jvm.pid() == pid).reduce((a, b) -> b).orElse(null);
  }

  synchronized void look() {
    found.forEach(LaunchedJvm::noteIfEnded);
    Set<String> entries = new HashSet<>(SystemRoot.LIVE.list("/proc"));
    settled.retainAll(entries);
    threadsAtLastLook.keySet().retainAll(entries);
    for (String entry : entries) {
      if (Character.isDigit(entry.charAt(0)) && !settled.contains(entry)) {
        examine(entry);
      }
    }
  }

  private void examine(String pid) {
    LinuxProcess process = LinuxProcess.of(SystemRoot.LIVE, Long.parseLong(pid));
    if (program.isYoungerThan(process)) {
      settled.add(pid);
      return;
    }
    String status = requireNonNullElse(process.readIfPresent("status"), "");
    Long threads = Fields.parse(status).number("Threads");
    // Until its exec, a daemon's new worker has one thread and the daemon's environment.
    if (threads == null || threads < 2 || threads.equals(threadsAtLastLook.get(pid))) {
      return;
    }
    threadsAtLastLook.put(pid, threads);
    if (!program.includes(process)) {
      settled.add(pid);
      return;
    }
    // The name comes first, as a JVM may be gone before its mappings are read.
    if (status.startsWith("Name:\tjava\n") || JvmProcesses.examine(process) != null) {
      settled.add(pid);
      found.add(new LaunchedJvm(process, program.isAncestorOf(process)));
    }
  }
}
