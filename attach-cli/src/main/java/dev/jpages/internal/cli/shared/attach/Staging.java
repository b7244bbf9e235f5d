package dev.jpages.internal.cli.shared.attach;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.libc.Connection;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.wire.Rendezvous;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The directory in the target's {@code /tmp} that holds two named pipes, and for an attach the
 * agent's jar. It lasts until the agent has opened them.
 */
final class Staging implements Closeable {
  private static final int OWNER_ALL = 0x1c0;
  private static final int OWNER_READ_WRITE = 0x180;
  private static final int OTHERS_WRITE = 0x12;

  private final TargetTmp tmp;
  private final String name;
  private @Nullable Descriptor directory;
  private @Nullable Connection pipes;

  Staging(TargetTmp tmp) throws IOException {
    this.tmp = tmp;
    name = Rendezvous.directory(tmp.innerPid, Users.ownUid());
  }

  /** The directory as the target sees it. */
  String innerPath() {
    return "/tmp/" + name;
  }

  void makePipes() throws IOException {
    if (tmp.has(name)) {
      // Left by a jpages that was killed.
      directory = openOwn();
      close();
    }
    Libc.check(
        Libc.call("mkdir", tmp.resolve(name).toString(), OWNER_ALL), "cannot write to its /tmp");
    directory = openOwn();
    Path path = directory.path();
    if (requireNonNull(path.toFile().list()).length > 0) {
      throw new CannotMeasure(innerPath() + " was swapped for another directory");
    }
    // With both ends of the first open, no write waits for the agent.
    Descriptor requests = makePipe(path.resolve(Rendezvous.REQUESTS), Libc.O_RDWR);
    try {
      pipes = new Connection(makePipe(path.resolve(Rendezvous.ANSWERS), 0), requests);
    } catch (IOException e) {
      requests.close();
      throw e;
    }
    Files.setPosixFilePermissions(
        path,
        PosixFilePermissions.fromString(
            Users.ownUid() == tmp.process.uid() ? "rwx------" : "rwx--x--x"));
  }

  private Descriptor makePipe(Path path, int access) throws IOException {
    Libc.check(Libc.call("mkfifo", path.toString(), OWNER_READ_WRITE), "cannot write to its /tmp");
    // Whatever the umask.
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
    tmp.handOver(path);
    return Descriptor.open(
        path.toString(), access | Libc.O_NONBLOCK, "cannot open a pipe in its /tmp");
  }

  /** After {@link #makePipes}. */
  void writeJar() throws CannotMeasure {
    try {
      AgentJar.writeTo(requireNonNull(directory).path());
    } catch (IOException e) {
      throw new CannotMeasure("cannot write to its /tmp: " + CannotMeasure.reason(e), e);
    }
  }

  /** Hands the pipes over once the agent has opened them; null if it does not in time. */
  @Nullable Connection awaitAgent(Deadline deadline) {
    Connection connected = requireNonNull(pipes);
    try {
      if (connected.input(1, deadline).read() != Rendezvous.GREETING) {
        return null;
      }
    } catch (IOException silent) {
      return null;
    }
    pipes = null;
    return connected;
  }

  /** Opens the directory if it is ours and nobody else can write to it. */
  private Descriptor openOwn() throws IOException {
    Descriptor opened = TargetTmp.openDirectory(tmp.resolve(name), innerPath() + " is in the way");
    if (TargetTmp.attribute(opened, "uid") != Users.ownUid()
        || (TargetTmp.attribute(opened, "mode") & OTHERS_WRITE) != 0) {
      opened.close();
      throw new CannotMeasure(innerPath() + " is in the way: jpages did not make it");
    }
    return opened;
  }

  @Override
  public void close() {
    if (pipes != null) {
      pipes.close();
    }
    if (directory != null) {
      // Release 0.1.0 had a socket here.
      for (String file :
          List.of(Rendezvous.REQUESTS, Rendezvous.ANSWERS, AgentJar.NAME, "socket")) {
        Libc.call("unlink", directory.path().resolve(file).toString());
      }
      Libc.call("rmdir", tmp.resolve(name).toString());
      directory.close();
      directory = null;
    }
  }
}
