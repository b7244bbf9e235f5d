package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.hotspot.MainName;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the JVMs on this host, those in containers too, from {@code /proc} alone. */
public final class JvmProcesses {
  /**
   * A JVM and its main class or jar. This user may not be allowed to measure it.
   *
   * @param isHung whether a read of its command line or its mappings has not come back
   */
  public record Found(LinuxProcess process, @Nullable String main, boolean isHung) {
    Found(LinuxProcess process, @Nullable String main) {
      this(process, main, false);
    }
  }

  // Examining a process takes a millisecond, unless its mapping lock is held.
  private static final long PATIENCE_MILLIS = 2000;

  // HotSpot starts its own threads before any of the application's.
  private static final int MAX_THREADS_TO_SEARCH = 1024;

  private JvmProcesses() {}

  /** In order of pid, without this process. */
  public static List<Found> find() {
    List<LinuxProcess> processes = new ArrayList<>();
    for (String name : SystemRoot.LIVE.list("/proc")) {
      if (Targets.isNumber(name)) {
        processes.add(LinuxProcess.of(SystemRoot.LIVE, Long.parseLong(name)));
      }
    }
    processes.removeIf(LinuxProcess::isSelf);
    processes.sort(Comparator.comparingLong(LinuxProcess::pid));
    return SideBySide.map(
        processes,
        JvmProcesses::examine,
        PATIENCE_MILLIS,
        hung -> isNamedLikeAJvm(hung) ? new Found(hung, null, true) : null);
  }

  /** Null if the process is no JVM. */
  public static @Nullable Found examine(LinuxProcess process) {
    try {
      Long threads = process.status().number("Threads");
      if (threads == null || threads < 2) {
        return null;
      }
      String main = MainName.of(MainName.arguments(process), null);
      if (Targets.denial(process) != null) {
        return isNamedLikeAJvm(process) ? new Found(process, main) : null;
      }
      Snapshot snapshot = Snapshot.of(process);
      if (JvmKind.of(process, snapshot.mappings()) == null) {
        return null;
      }
      if (main != null) {
        return new Found(process, main);
      }
      // Behind an argument file or another launcher, only the JVM knows its main class.
      try (Locator locator = new Locator(process)) {
        main = locator.identify(snapshot).main();
        return new Found(process, main != null ? main : process.readIfPresent("comm"));
      }
    } catch (IOException exited) {
      return null;
    }
  }

  /** The names can be read by any user, and without the mapping lock. */
  private static boolean isNamedLikeAJvm(LinuxProcess process) {
    return "java".equals(process.readIfPresent("comm")) || hasThread(process, "VM Thread");
  }

  static boolean hasThread(LinuxProcess process, String... names) {
    return process.hasThread(MAX_THREADS_TO_SEARCH, List.of(names));
  }
}
