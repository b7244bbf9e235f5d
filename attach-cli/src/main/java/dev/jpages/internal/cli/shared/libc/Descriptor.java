package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** An open file descriptor. */
public final class Descriptor implements Closeable {
  static final short READABLE = 1;
  static final short WRITABLE = 4;

  // Each wait is short, so that a deadline that was brought forward is seen.
  private static final long POLL_MILLIS = 100;
  private static final int POLLFD_BYTES = 8;
  private static final int OWNER_ONLY = 0x180;

  private int number;

  Descriptor(int number) {
    this.number = number;
  }

  /** Opens the path, read-only unless the flags say more; a failure reads "what: reason". */
  public static Descriptor open(String path, int flags, String what) throws CannotMeasure {
    Libc.require();
    return new Descriptor(
        Libc.check(Libc.call("open", path, flags | Libc.O_CLOEXEC, OWNER_ONLY), what));
  }

  public int number() {
    return number;
  }

  /** A short path to the very file that was opened, whatever has become of its name. */
  public Path path() {
    return Path.of("/proc/self/fd/" + number);
  }

  /** Waits until it is ready or its peer has gone; false if the deadline comes first. */
  boolean await(short event, Deadline deadline) {
    byte[] request =
        ByteBuffer.allocate(POLLFD_BYTES)
            .order(ByteOrder.nativeOrder())
            .putInt(number)
            .putShort(event)
            .array();
    do {
      if (Libc.call("poll", request, 1L, (int) Math.min(deadline.millisLeft(), POLL_MILLIS)) > 0) {
        return true;
      }
    } while (!deadline.hasPassed());
    return false;
  }

  @Override
  public void close() {
    if (number >= 0) {
      Libc.call("close", number);
    }
    number = -1;
  }
}
