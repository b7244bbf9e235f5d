package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The threads of a JVM that an attach depends on. */
final class JvmThreads {
  private static final int MAX_THREADS_TO_SEARCH = 4096;

  private final LinuxProcess process;
  private @Nullable String vmThread;
  private boolean hasSignalDispatcher;

  JvmThreads(LinuxProcess process) {
    this.process = process;
    // The kernel lists threads in the order of their start, and these two are early.
    String[] tasks = process.path("task").toFile().list();
    for (int i = 0; tasks != null && i < tasks.length && !hasSignalDispatcher; i++) {
      String name = process.readIfPresent("task/" + tasks[i] + "/comm");
      if (vmThread == null && "VM Thread".equals(name)) {
        vmThread = tasks[i];
      }
      // Linux keeps 15 characters of a name: JDK 27 drops the middle, and earlier ones the end.
      hasSignalDispatcher = "Signal Dispatch".equals(name) || "Signal ..atcher".equals(name);
    }
  }

  /** Whether an agent stays in it: one given at start-up, or one that was loaded many times. */
  static boolean hasAgentThread(LinuxProcess process) {
    return process.hasThread(MAX_THREADS_TO_SEARCH, List.of("jpages", "jpages-doorbell"));
  }

  boolean hasSignalDispatcher() {
    return hasSignalDispatcher;
  }

  /**
   * Idle, the VM thread sleeps for a second at a time. While it waits for a safepoint it wakes
   * every millisecond.
   */
  boolean isVmThreadBusy() throws IOException {
    if (vmThread == null) {
      return false;
    }
    Fields before = Fields.parse(process.read("task/" + vmThread + "/status"));
    LockSupport.parkNanos(2_500_000);
    Fields after = Fields.parse(process.read("task/" + vmThread + "/status"));
    return !after.words("State").contains("S")
        || !Objects.equals(
            before.number("voluntary_ctxt_switches"), after.number("voluntary_ctxt_switches"));
  }
}
