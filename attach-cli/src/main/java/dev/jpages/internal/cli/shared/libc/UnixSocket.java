package dev.jpages.internal.cli.shared.libc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Sizes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Unix stream socket on which every wait ends at a deadline. The JDK's own does not tell the
 * peer's pid.
 */
public final class UnixSocket implements Closeable {
  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;
  private static final int SOCK_FLAGS = 0x800 | Libc.O_CLOEXEC; // SOCK_NONBLOCK
  private static final int SOL_SOCKET = 1;
  private static final int MSG_NOSIGNAL = 0x4000;
  private static final short POLLIN = 1;
  private static final short POLLOUT = 4;
  private static final int MAX_PATH = 107;

  private final Descriptor descriptor;

  private UnixSocket(int result) throws CannotMeasure {
    descriptor = new Descriptor(Libc.check(result, "cannot open a socket"));
  }

  public static UnixSocket connect(Path path, Deadline deadline) throws CannotMeasure {
    byte[] address = address(path);
    UnixSocket socket = create();
    int result;
    // EAGAIN: the listener's queue is full.
    do {
      result = Libc.call("connect", socket.descriptor.number(), address, address.length);
    } while (result == -Libc.EAGAIN && deadline.pause(10));
    return socket.orClosed(result, "cannot connect");
  }

  public static UnixSocket listen(Path path) throws CannotMeasure {
    byte[] address = address(path);
    UnixSocket socket = create();
    int result = Libc.call("bind", socket.descriptor.number(), address, address.length);
    return socket.orClosed(
        result < 0 ? result : Libc.call("listen", socket.descriptor.number(), 64), "cannot listen");
  }

  /**
   * The next peer, or null if none comes in time. One that is waiting is taken also after the
   * deadline.
   */
  public @Nullable UnixSocket accept(Deadline deadline) throws CannotMeasure {
    int result;
    do {
      result = Libc.call("accept4", descriptor.number(), null, null, SOCK_FLAGS);
    } while (mustWait(result) && poll(POLLIN, deadline));
    return mustWait(result) ? null : new UnixSocket(result);
  }

  /** The peer's pid as this process sees it; 0 if it is in a pid namespace that cannot be seen. */
  public long peerPid() throws CannotMeasure {
    int[] credentials = new int[3];
    Libc.check(
        Libc.call(
            "getsockopt",
            descriptor.number(),
            SOL_SOCKET,
            Libc.SO_PEERCRED,
            credentials,
            new int[] {12}),
        "cannot identify the peer");
    return credentials[0];
  }

  /** Sends a short message. */
  public void send(byte[] message, Deadline deadline) throws CannotMeasure {
    for (byte[] rest = message; rest.length > 0; ) {
      int sent =
          (int) Libc.callLong("send", descriptor.number(), rest, (long) rest.length, MSG_NOSIGNAL);
      if (mustWait(sent)) {
        await(POLLOUT, deadline);
      } else {
        rest = Arrays.copyOfRange(rest, Libc.check(sent, "the JVM hung up"), rest.length);
      }
    }
  }

  /** Reads one answer, of which more than {@code limit} bytes are an error. */
  public InputStream input(long limit, Deadline deadline) {
    return new InputStream() {
      private final byte[] buffer = new byte[32 << 10];
      private int position;
      private int end;
      private long total;

      @Override
      public int read() throws IOException {
        return fill() ? buffer[position++] & 0xff : -1;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
          return 0;
        }
        if (!fill()) {
          return -1;
        }
        int count = Math.min(length, end - position);
        System.arraycopy(buffer, position, into, offset, count);
        position += count;
        return count;
      }

      private boolean fill() throws CannotMeasure {
        while (position == end) {
          int count =
              (int) Libc.callLong("recv", descriptor.number(), buffer, (long) buffer.length, 0);
          if (mustWait(count)) {
            await(POLLIN, deadline);
          } else if (Libc.check(count, "the JVM hung up") == 0) {
            return false;
          } else {
            total += count;
            if (total > limit) {
              throw new CannotMeasure("the JVM's answer passes the limit of " + Sizes.text(limit));
            }
            position = 0;
            end = count;
          }
        }
        return true;
      }
    };
  }

  private static boolean mustWait(int result) {
    return result == -Libc.EAGAIN || result == -Libc.EINTR;
  }

  private void await(short event, Deadline deadline) throws CannotMeasure {
    if (!poll(event, deadline)) {
      throw new CannotMeasure("the JVM did not answer in time");
    }
  }

  /**
   * Waits a little, so that a deadline that was brought forward is seen; false if it had passed.
   */
  private boolean poll(short event, Deadline deadline) {
    long left = deadline.millisLeft();
    byte[] request =
        ByteBuffer.allocate(8)
            .order(ByteOrder.nativeOrder())
            .putInt(descriptor.number())
            .putShort(event)
            .array();
    Libc.call("poll", request, 1L, (int) Math.min(left, 100));
    return left > 0;
  }

  private static UnixSocket create() throws CannotMeasure {
    Libc.require();
    return new UnixSocket(Libc.call("socket", AF_UNIX, SOCK_STREAM | SOCK_FLAGS, 0));
  }

  private UnixSocket orClosed(int result, String what) throws CannotMeasure {
    if (result < 0) {
      close();
    }
    Libc.check(result, what);
    return this;
  }

  private static byte[] address(Path path) throws CannotMeasure {
    byte[] name = path.toString().getBytes(UTF_8);
    if (name.length > MAX_PATH) {
      throw new CannotMeasure(path + " is too long for a socket");
    }
    return ByteBuffer.allocate(name.length + 3)
        .order(ByteOrder.nativeOrder())
        .putShort((short) AF_UNIX)
        .put(name)
        .array();
  }

  @Override
  public void close() {
    descriptor.close();
  }
}
