package dev.jpages.internal.cli.shared.attach;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.libc.Connection;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.wire.Rendezvous;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds the agent that a JVM was started with. */
final class ResidentAgent {
  private static final long YOUNG_MILLIS = 30_000;
  private static final long START_MILLIS = 2000;

  private ResidentAgent() {}

  /** Its doorbell, open for writing; null if the JVM has none. */
  static @Nullable Descriptor doorbell(TargetTmp tmp, Deadline deadline) throws IOException {
    LinuxProcess process = tmp.process;
    if (!JvmThreads.hasAgentThread(process)) {
      return null;
    }
    // In a JVM that has only just started, the agent may not have got that far.
    if (ProcessState.ageMillis(process) < YOUNG_MILLIS) {
      Deadline.after(Math.min(START_MILLIS, deadline.millisLeft() / 4))
          .await(
              () ->
                  findDoorbell(process) != null
                      || Files.exists(socketOf(tmp), LinkOption.NOFOLLOW_LINKS));
    }
    Path link = findDoorbell(process);
    if (link == null) {
      return null;
    }
    // The target may put another file behind that number, so we look at what we hold before we open
    // it.
    try (Descriptor file = Descriptor.open(link.toString(), Libc.O_PATH, "its agent has ended")) {
      return tmp.isTargets(file, TargetTmp.PIPE)
          ? Descriptor.open(
              file.path().toString(), Libc.O_WRONLY | Libc.O_NONBLOCK, "its agent has ended")
          : null;
    }
  }

  private static @Nullable Path findDoorbell(LinuxProcess process) {
    // In the order of their numbers, and the agent's is among the first.
    String[] numbers = process.path("fd").toFile().list();
    for (int i = 0; numbers != null && i < numbers.length; i++) {
      Path link = process.path("fd/" + numbers[i]);
      try {
        if (Files.readSymbolicLink(link).toString().contains("/" + Rendezvous.DOORBELL)) {
          return link;
        }
      } catch (IOException closed) {
        // It was closed since it was listed.
      }
    }
    return null;
  }

  /** Asks the agent to open this user's pipes. */
  static void ring(Descriptor doorbell, Deadline deadline) throws IOException {
    new Connection(doorbell, doorbell)
        .send(ByteBuffer.allocate(Integer.BYTES).putInt(Users.ownUid()).array(), deadline);
  }

  /** Whether there may be an agent of release 0.1.0, which listens on a socket. */
  static boolean hasSocket(TargetTmp tmp) {
    return tmp.has(Rendezvous.socketDirectory(tmp.innerPid));
  }

  /** Null if it was left by another JVM with this pid. */
  static @Nullable UnixSocket connectToSocket(TargetTmp tmp, Deadline deadline) {
    Path socket = socketOf(tmp);
    try (Descriptor directory =
        TargetTmp.openDirectory(requireNonNull(socket.getParent()), "no agent")) {
      return tmp.connect(directory.path().resolve("socket"), deadline);
    } catch (IOException e) {
      return null;
    }
  }

  private static Path socketOf(TargetTmp tmp) {
    return tmp.resolve(Rendezvous.socketDirectory(tmp.innerPid)).resolve("socket");
  }
}
