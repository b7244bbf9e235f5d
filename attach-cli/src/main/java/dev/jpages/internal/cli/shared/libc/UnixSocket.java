package dev.jpages.internal.cli.shared.libc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A Unix stream socket on which every wait ends at a deadline. The JDK's own does not tell the
 * peer's pid.
 */
public final class UnixSocket implements Closeable {
  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;
  private static final int SOCK_FLAGS = Libc.O_NONBLOCK | Libc.O_CLOEXEC;
  private static final int SOL_SOCKET = 1;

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
    } while (Libc.mustRetry(result) && descriptor.await(Descriptor.READABLE, deadline));
    return Libc.mustRetry(result) ? null : new UnixSocket(result);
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

  /** Its data. Closing either closes both. */
  public Connection connection() {
    return new Connection(descriptor, descriptor);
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
