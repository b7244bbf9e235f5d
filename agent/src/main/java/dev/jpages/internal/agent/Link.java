package dev.jpages.internal.agent;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import jdk.internal.misc.Unsafe;

/**
 * A socket as two streams with a time-out. It brings its own native buffer: the JDK's would count
 * against the application's limit on direct memory, and reserving it can call {@code System.gc()}.
 */
final class Link implements Closeable {
  private static final int CAPACITY = 32 << 10;
  private static final int POLLIN = 1;
  private static final int POLLOUT = 4;

  private final SocketChannel channel;
  private final long address = Unsafe.getUnsafe().allocateMemory(CAPACITY);
  private final ByteBuffer buffer;
  private final Method park;
  private long patienceMillis = 10_000;

  Link(SocketChannel channel) throws IOException {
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

  /** How long the peer may stay silent, or leave our bytes unread. */
  void waitAtMost(long millis) {
    patienceMillis = millis;
  }

  DataInputStream input() {
    return new DataInputStream(
        new BufferedInputStream(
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
            256));
  }

  DataOutputStream output() {
    return new DataOutputStream(
        new BufferedOutputStream(
            new OutputStream() {
              @Override
              public void write(int one) throws IOException {
                write(new byte[] {(byte) one}, 0, 1);
              }

              @Override
              public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; done += CAPACITY) {
                  buffer
                      .clear()
                      .put(bytes, offset + done, Math.min(length - done, CAPACITY))
                      .flip();
                  for (long since = System.nanoTime(); buffer.hasRemaining(); ) {
                    if (channel.write(buffer) == 0) {
                      await(POLLOUT, since);
                    }
                  }
                }
              }
            },
            CAPACITY));
  }

  private void await(int event, long since) throws IOException {
    long left = patienceMillis - (System.nanoTime() - since) / 1_000_000;
    if (left <= 0) {
      throw new IOException("the peer is silent");
    }
    try {
      park.invoke(channel, event, TimeUnit.MILLISECONDS.toNanos(Math.min(left, 60_000)));
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    Unsafe.getUnsafe().freeMemory(address);
    channel.close();
  }
}
