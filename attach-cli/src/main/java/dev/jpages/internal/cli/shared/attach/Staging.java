package dev.jpages.internal.cli.shared.attach;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/**
 * The directory in the target's {@code /tmp} that holds the agent's jar and our socket for the
 * moment of the attach.
 */
final class Staging implements Closeable {
  private static final String SOCKET = "socket";

  private final TargetTmp tmp;
  private final String name;
  private @Nullable Descriptor directory;
  private @Nullable UnixSocket server;

  Staging(TargetTmp tmp) throws IOException {
    this.tmp = tmp;
    // Always the same name: the JVM keeps each path that it is given on its class path for good.
    name = ".jpages-" + tmp.innerPid + "-" + Integer.toUnsignedString(Users.ownUid());
  }

  /** The directory as the target sees it. */
  String innerPath() {
    return "/tmp/" + name;
  }

  /** Writes the jar and listens. */
  UnixSocket prepare() throws IOException {
    if (tmp.has(name)) {
      // Left by a jpages that was killed.
      directory = openOwn();
      close();
    }
    Libc.check(Libc.call("mkdir", tmp.resolve(name).toString(), 0x1c0), "cannot write to its /tmp");
    directory = openOwn();
    Path path = directory.path();
    if (requireNonNull(path.toFile().list()).length > 0) {
      throw new CannotMeasure(innerPath() + " was swapped for another directory");
    }
    try {
      AgentJar.writeTo(path);
    } catch (IOException e) {
      throw new CannotMeasure("cannot write to its /tmp: " + CannotMeasure.reason(e), e);
    }
    server = UnixSocket.listen(path.resolve(SOCKET));
    Files.setPosixFilePermissions(
        path.resolve(SOCKET), PosixFilePermissions.fromString("rw-------"));
    tmp.handOver(path.resolve(SOCKET));
    Files.setPosixFilePermissions(
        path,
        PosixFilePermissions.fromString(
            Users.ownUid() == tmp.process.uid() ? "rwx------" : "rwx--x--x"));
    return server;
  }

  /** Opens the directory if it is ours and nobody else can write to it. */
  private Descriptor openOwn() throws IOException {
    Descriptor opened = TargetTmp.openDirectory(tmp.resolve(name), innerPath() + " is in the way");
    if (TargetTmp.attribute(opened, "uid") != Users.ownUid()
        || (TargetTmp.attribute(opened, "mode") & 0x12) != 0) {
      opened.close();
      throw new CannotMeasure(innerPath() + " is in the way: jpages did not make it");
    }
    return opened;
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
    if (directory != null) {
      Libc.call("unlink", directory.path().resolve(SOCKET).toString());
      Libc.call("unlink", directory.path().resolve(AgentJar.NAME).toString());
      Libc.call("rmdir", tmp.resolve(name).toString());
      directory.close();
      directory = null;
    }
  }
}
