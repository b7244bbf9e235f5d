package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.Closeable;
import java.nio.file.Path;

/** An open file descriptor. */
public final class Descriptor implements Closeable {
  private int number;

  Descriptor(int number) {
    this.number = number;
  }

  /** Opens the path, read-only unless the flags say more; a failure reads "what: reason". */
  public static Descriptor open(String path, int flags, String what) throws CannotMeasure {
    Libc.require();
    return new Descriptor(Libc.check(Libc.call("open", path, flags | Libc.O_CLOEXEC, 0x180), what));
  }

  public int number() {
    return number;
  }

  /** A short path to the very file that was opened, whatever has become of its name. */
  public Path path() {
    return Path.of("/proc/self/fd/" + number);
  }

  @Override
  public void close() {
    if (number >= 0) {
      Libc.call("close", number);
    }
    number = -1;
  }
}
