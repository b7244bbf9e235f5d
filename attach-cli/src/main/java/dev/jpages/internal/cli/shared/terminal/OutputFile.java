package dev.jpages.internal.cli.shared.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/** A file that the user named for output. It is replaced whole or left as it was. */
public final class OutputFile {
  private final String name;
  private final Path path;
  private final boolean isStream;

  /** Refuses a place that cannot be written, before any work is done. */
  public OutputFile(String name) {
    this.name = name;
    try {
      Path given = Path.of(name).toAbsolutePath();
      if (name.isEmpty() || name.endsWith("/") || Files.isDirectory(given)) {
        throw refused("it is a directory; name a file");
      }
      // /dev/stdout leads to a file that the shell has open, which must not be replaced.
      isStream =
          Files.exists(given)
              && (!Files.isRegularFile(given)
                  || (given.startsWith("/dev") && !given.startsWith("/dev/shm"))
                  || given.startsWith("/proc"));
      path = Files.exists(given) && !isStream ? given.toRealPath() : given;
    } catch (IOException | InvalidPathException e) {
      throw refused(CannotMeasure.reason(e) + "; choose another place");
    }
    Path directory = requireNonNull(path.getParent());
    if (!Files.isDirectory(directory)) {
      throw refused("there is no directory " + directory + "; make it first");
    }
    if ((Files.exists(path) && !Files.isWritable(path))
        || (!isStream && !Files.isWritable(directory))) {
      throw refused("permission denied, or a read-only file system; choose another place");
    }
  }

  public void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Path part = path.resolveSibling(".jpages-" + Long.toHexString(System.nanoTime()) + ".part");
    try {
      if (isStream) {
        Files.write(path, bytes, StandardOpenOption.APPEND);
        return;
      }
      try {
        Files.write(part, bytes, StandardOpenOption.CREATE_NEW);
        if (Files.exists(path)) {
          copyOwnerAndMode(part);
        }
        Files.move(part, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(part);
      }
    } catch (IOException e) {
      throw refused(CannotMeasure.reason(e) + "; choose another place");
    }
  }

  private void copyOwnerAndMode(Path part) throws IOException {
    PosixFileAttributes old = Files.readAttributes(path, PosixFileAttributes.class);
    PosixFileAttributeView view =
        Files.getFileAttributeView(part, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    view.setPermissions(old.permissions());
    if (Users.ownUid() == 0) {
      view.setOwner(old.owner());
      view.setGroup(old.group());
    }
  }

  private BadInput refused(String reason) {
    return new BadInput("cannot write " + name + ": " + reason);
  }
}
