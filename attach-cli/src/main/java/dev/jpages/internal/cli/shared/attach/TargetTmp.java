package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.room.TmpSpace;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * The target's own {@code /tmp}, held open. Every name in it is opened without following a link, so
 * nothing that the target plants there can turn a root caller against another file.
 */
final class TargetTmp implements Closeable {
  private static final int TYPE = 0xf000;
  private static final int SOCKET = 0xc000;
  static final int PIPE = 0x1000;
  private static final int STATVFS_WORDS = 16;

  final LinuxProcess process;
  final long innerPid;
  private final Descriptor directory;

  TargetTmp(LinuxProcess process) throws IOException {
    this.process = process;
    innerPid = process.innerPid();
    directory = openDirectory(process.path("root/tmp"), "its /tmp is missing or a link");
  }

  static Descriptor openDirectory(Path path, String what) throws CannotMeasure {
    return Descriptor.open(path.toString(), Libc.O_PATH | Libc.O_DIRECTORY | Libc.O_NOFOLLOW, what);
  }

  static int attribute(Descriptor file, String name) throws IOException {
    return (Integer) Files.getAttribute(file.path(), "unix:" + name);
  }

  Path resolve(String name) {
    return directory.path().resolve(name);
  }

  TmpSpace.Use space() throws CannotMeasure {
    // struct statvfs: the block sizes, then all, free and available blocks, and the same of inodes.
    long[] words = new long[STATVFS_WORDS];
    Libc.check(Libc.call("statvfs", directory.path().toString(), words), "cannot measure its /tmp");
    return new TmpSpace.Use(
        words[2] == 0 ? Long.MAX_VALUE : words[4] * words[1],
        words[5] == 0 ? Long.MAX_VALUE : words[7]);
  }

  boolean has(String name) {
    return Files.exists(resolve(name), LinkOption.NOFOLLOW_LINKS);
  }

  /** Whether the file is of this type, and belongs to the target's user. */
  boolean isTargets(Descriptor file, int type) throws IOException {
    return (attribute(file, "mode") & TYPE) == type && attribute(file, "uid") == process.uid();
  }

  /** Gives a file of ours to the target's user, who could not use or remove it otherwise. */
  void handOver(Path file) throws IOException {
    if (Users.ownUid() != process.uid()) {
      Libc.check(
          Libc.call("chown", file.toString(), process.uid(), process.gid()),
          "cannot hand a file in its /tmp to its user");
    }
  }

  /** Connects to a socket, if it is the target's user's and the target itself listens on it. */
  UnixSocket connect(Path path, Deadline deadline) throws IOException {
    String name = "its socket " + path.getFileName();
    try (Descriptor file = Descriptor.open(path.toString(), Libc.O_PATH | Libc.O_NOFOLLOW, name)) {
      if (!isTargets(file, SOCKET)) {
        throw new CannotMeasure(name + " is not a socket of its user");
      }
      UnixSocket socket;
      try {
        socket = UnixSocket.connect(file.path(), deadline);
      } catch (CannotMeasure e) {
        throw new CannotMeasure(name + ": " + e.getMessage(), e);
      }
      if (socket.peerPid() != process.pid()) {
        socket.close();
        throw new CannotMeasure(name + " belongs to another process");
      }
      return socket;
    }
  }

  @Override
  public void close() {
    directory.close();
  }
}
