package dev.jpages.internal.cli.shared.observe;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.attach.ProcessState;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.cli.shared.options.FileAsTarget;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns a TARGET into a process that can be measured, or says why it cannot be. */
public final class Targets {
  private static final long STARTUP_MILLIS = 3000;

  private Targets() {}

  /**
   * The process with this pid, or the JVM whose main class or jar has this in its name. Whether a
   * pid is a JVM shows in its first snapshot.
   */
  public static LinuxProcess jvm(String target) throws IOException {
    LinuxProcess process = process(isNumber(target) ? target : Long.toString(named(target)));
    awaitStart(process);

    return process;
  }

  /** Any process with this pid whose pages this user may read. */
  public static LinuxProcess process(String pid) throws IOException {
    if (!isNumber(pid) || pid.length() > 10 || Long.parseLong(pid) == 0) {
      throw new BadInput("'" + pid + "' is not a pid; `jpages list` shows the JVMs");
    }
    LinuxProcess process = LinuxProcess.of(SystemRoot.LIVE, Long.parseLong(pid));
    String text = process.readIfPresent("status");
    if (text == null) {
      boolean exists =
          process.path("").toFile().exists()
              || (Libc.obstacle() == null
                  && process.pid() <= Integer.MAX_VALUE
                  && Libc.call("kill", (int) process.pid(), 0) == -1);
      throw new CannotMeasure(
          exists
              ? "process "
                  + pid
                  + " is another user's, and /proc is mounted with hidepid; run the same command"
                  + " with sudo"
              : "there is no process " + pid + "; `jpages list` shows the JVMs");
    }
    Fields status = Fields.parse(text);
    Long leader = status.number("Tgid");
    if (leader != null && leader != process.pid()) {
      throw new CannotMeasure(
          pid + " is a thread of process " + leader + "; give that pid instead");
    }
    if (status.bytes("VmSize") == null) {
      throw new CannotMeasure(
          "process "
              + pid
              + (process.startTime() < 0 ? " has exited" : " is a kernel thread, not a JVM")
              + "; `jpages list` shows the JVMs");
    }
    String denial = denial(process);
    if (denial != null) {
      throw new CannotMeasure("process " + pid + " " + denial);
    }
    return process;
  }

  /**
   * Why this user may not read the process's pages, reading on from "process N"; null if they may.
   */
  public static @Nullable String denial(LinuxProcess process) throws IOException {
    try {
      new FileInputStream(process.path("pagemap").toFile()).close();
      return null;
    } catch (FileNotFoundException e) {
      String command = "run: sudo jpages report " + process.pid();
      if (process.startTime() < 0) {
        return "has exited";
      }
      if (Users.ownUid() == 0) {
        return "is closed to root without CAP_SYS_PTRACE; add that capability to this container";
      }
      if (process.uid() != Users.ownUid()) {
        return "belongs to user " + Users.name(process.uid()) + "; " + command;
      }
      return process.gid() != LinuxProcess.self(process.root()).gid()
          ? "runs under another group; " + command
          : "is not dumpable, as when java has file capabilities or has changed its user; "
              + command;
    }
  }

  /** A JVM that was started this moment has no heap to show yet. */
  private static void awaitStart(LinuxProcess process) throws IOException {
    Deadline deadline = Deadline.after(STARTUP_MILLIS - ProcessState.ageMillis(process));
    if (deadline.hasPassed() || !"java".equals(process.readIfPresent("comm"))) {
      return;
    }
    while (process.startTime() >= 0
        && ProcessState.standstill(process) == null
        && !JvmProcesses.hasThread(process, "Common-Cleaner", "Service Thread")
        && !deadline.hasPassed()) {
      deadline.pause(10);
    }
  }

  private static long named(String part) throws IOException {
    if (part.isBlank()) {
      throw new BadInput("the target is empty; give a pid, or a part of a main class or jar name");
    }
    List<JvmProcesses.Found> all = JvmProcesses.find();
    List<JvmProcesses.Found> matches =
        all.stream().filter(found -> contains(found.main(), part)).toList();
    if (matches.isEmpty()) {
      matches = all.stream().filter(found -> contains(startClass(found), part)).toList();
    }
    List<JvmProcesses.Found> exact =
        matches.stream().filter(found -> part.equals(found.main())).toList();
    if (exact.size() == 1 || matches.size() == 1) {
      return (exact.isEmpty() ? matches : exact).get(0).process().pid();
    }
    if (matches.isEmpty()) {
      String advice = requireNonNullElse(FileAsTarget.advice(part), "`jpages list` shows the JVMs");
      throw new CannotMeasure("no JVM has '" + part + "' in its main class or jar name; " + advice);
    }
    throw new BadInput(
        "'" + part + "' matches " + matches.size() + " JVMs; give one of these pids:",
        matches.stream()
            .map(found -> found.process().pid() + "  " + found.main())
            .toArray(String[]::new));
  }

  private static @Nullable String startClass(JvmProcesses.Found found) {
    return found.main() == null ? null : StartClass.of(found.process(), found.main());
  }

  private static boolean contains(@Nullable String name, String part) {
    return name != null && name.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT));
  }

  static boolean isNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
