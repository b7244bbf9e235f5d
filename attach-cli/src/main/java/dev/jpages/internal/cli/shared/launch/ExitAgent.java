package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.attach.AgentJar;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/** The agent, for JVMs that start with it: each calls this socket at its exit, and waits. */
final class ExitAgent implements Closeable {
  private final Path socket;
  private final Path jar;
  private final UnixSocket server;

  ExitAgent(Path directory) throws IOException {
    socket = directory.resolve("socket");
    jar = AgentJar.writeTo(directory);
    server = UnixSocket.listen(socket);
    // The program may change its user. Callers are told apart by their pid.
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-rw-rw-"));
  }

  String flag() {
    return "-javaagent:" + jar + "=exit-socket=" + socket;
  }

  /** A JVM that waits, or null. */
  @Nullable UnixSocket acceptCaller() throws IOException {
    return server.accept(Deadline.after(0));
  }

  /** From now on nobody waits: an agent calls only a socket that has its name. */
  @Override
  public void close() {
    socket.toFile().delete();
    server.close();
  }
}
