package dev.jpages.internal.agent;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import jdk.internal.misc.Unsafe;

/**
 * The socket on which {@code jpages check} waits for a JVM's exit. By then it does no harm to
 * initialise the JDK's networking. It brings its own native buffer: the JDK's would count against
 * the application's limit on direct memory, and reserving it can call {@code System.gc()}.
 */
final class ExitSocket implements Closeable {
  private static final int CAPACITY = 32 << 10;
  private static final long PATIENCE_MILLIS = 10_000;
  private static final int POLLIN = 1;
  private static final int POLLOUT = 4;

  private final SocketChannel channel;
  private final long address = Unsafe.getUnsafe().allocateMemory(CAPACITY);
  private final ByteBuffer buffer;
  private final Method park;

  /** Calls the command, and answers until it hangs up or falls silent. */
  static void call(String path) {
    try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        ExitSocket socket = new ExitSocket(channel)) {
      // It never blocks, so a socket whose owner does not accept holds up nothing.
      if (channel.connect(UnixDomainSocketAddress.of(path))) {
        Conversation.answerAll(socket.input(), socket.output());
      }
    } catch (IOException e) {
      // The command has hung up, which is how every conversation ends.
    }
  }

  private ExitSocket(SocketChannel channel) throws IOException {
    this.channel = channel;
    try {
      // The constructor behind JNI's NewDirectByteBuffer; its capacity is a long from JDK 21 on.
      Constructor<?> wrap =
          Class.forName("java.nio.DirectByteBuffer")
              .getDeclaredConstructor(
                  long.class, Runtime.version().feature() < 21 ? int.class : long.class);
      wrap.setAccessible(true);
      buffer = (ByteBuffer) wrap.newInstance(address, CAPACITY);
      // poll(2) on the one socket; a Selector would open two more descriptors.
      park = Class.forName("sun.nio.ch.SelChImpl").getMethod("park", int.class, long.class);
      channel.configureBlocking(false);
    } catch (ReflectiveOperationException | IOException e) {
      Unsafe.getUnsafe().freeMemory(address);
      throw new IOException(e);
    }
  }

  private InputStream input() {
    return new BufferedInputStream(
        new InputStream() {
          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            buffer.clear().limit(Math.min(length, CAPACITY));
            int count;
            for (long since = System.nanoTime();
                (count = channel.read(buffer)) == 0 && length > 0; ) {
              await(POLLIN, since);
            }
            buffer.get(0, bytes, offset, Math.max(count, 0));
            return count;
          }
        },
        256);
  }

  private OutputStream output() {
    return new BufferedOutputStream(
        new OutputStream() {
          @Override
          public void write(int one) throws IOException {
            write(new byte[] {(byte) one}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += CAPACITY) {
              buffer.clear().put(bytes, offset + done, Math.min(length - done, CAPACITY)).flip();
              for (long since = System.nanoTime(); buffer.hasRemaining(); ) {
                if (channel.write(buffer) == 0) {
                  await(POLLOUT, since);
                }
              }
            }
          }
        },
        CAPACITY);
  }

  private void await(int event, long since) throws IOException {
    long left = PATIENCE_MILLIS - (System.nanoTime() - since) / 1_000_000;
    if (left <= 0) {
      throw new IOException("the peer is silent");
    }
    try {
      park.invoke(channel, event, TimeUnit.MILLISECONDS.toNanos(left));
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    Unsafe.getUnsafe().freeMemory(address);
  }
}
