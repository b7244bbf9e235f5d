package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.SystemRoot;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Holds JVMs at their exit, with no code of ours in them.
 *
 * <p>With {@code -XX:PerfDataSaveFile}, HotSpot 8 and later opens that file for writing as its last
 * act, also after {@code Runtime.halt}. We hold a lease on the file (see fcntl(2)), so the open
 * waits until we let go. The kernel lets go for us if we die, or after 45 seconds.
 */
final class ExitGate implements Closeable {
  static final String UNDOING_FLAG = "-XX:-UsePerfData";

  private static final String FLAG = "-XX:PerfDataSaveFile=";
  private static final int F_SETSIG = 10;
  private static final int F_SETLEASE = 1024;
  private static final int F_GETLEASE = 1025;
  private static final int F_RDLCK = 0;
  private static final int SIGURG = 23;

  private final Path file;
  private Descriptor lease;
  private boolean closed;

  ExitGate(Path directory) throws IOException {
    file = directory.resolve("exit");
    lease = leaseNewFile();
  }

  /** Whether a JVM with these options will stop at a gate, as far as they tell. */
  static boolean isAskedBy(String options) {
    return options.contains(FLAG) && !options.contains(UNDOING_FLAG);
  }

  String flag() {
    return FLAG + file;
  }

  synchronized boolean isAnyoneWaiting() {
    return !closed && Libc.call("fcntl", lease.number(), F_GETLEASE) != F_RDLCK;
  }

  /** Hands over the pid of each process that waits, and then lets them go on. */
  synchronized void letThrough(LongConsumer beforeItGoes) throws IOException {
    if (closed) {
      return;
    }
    try (Descriptor old = lease) {
      // Those who come from now on wait at a new file, so that none slips through with the rest.
      lease = leaseNewFile();
      // One more may have found the old file by its name, and begun to wait only since.
      Set<Long> served = new HashSet<>();
      for (List<Long> waiters = waitingAt(old);
          !served.containsAll(waiters);
          waiters = waitingAt(old)) {
        waiters.stream().filter(served::add).forEach(beforeItGoes::accept);
      }
    }
  }

  private Descriptor leaseNewFile() throws IOException {
    Path next = Files.createFile(file.resolveSibling("exit.next"));
    // The program may change its user.
    Files.setPosixFilePermissions(next, PosixFilePermissions.fromString("rw--w--w-"));
    Descriptor opened = Descriptor.open(next.toString(), 0, "cannot open " + next);
    try {
      // The kernel tells of a waiter by SIGIO, which would kill us. SIGURG is ignored by default.
      Libc.check(Libc.call("fcntl", opened.number(), F_SETSIG, SIGURG), "cannot set a signal");
      Libc.check(
          Libc.call("fcntl", opened.number(), F_SETLEASE, F_RDLCK),
          "cannot take a file lease in " + file.getParent());
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
      return opened;
    } catch (IOException e) {
      opened.close();
      throw e;
    }
  }

  private static List<Long> waitingAt(Descriptor leased) throws IOException {
    long inode = (Long) Files.getAttribute(leased.path(), "unix:ino");
    return LeaseWaiters.parse(
        SystemRoot.LIVE.read("/proc/locks"), ProcessHandle.current().pid(), inode);
  }

  /** From now on nobody waits. */
  @Override
  public synchronized void close() {
    closed = true;
    lease.close();
  }
}
