package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Sizes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A way to and from another process, on which every wait ends at a deadline. */
public final class Connection implements Closeable {
  private static final int CHUNK_BYTES = 32 << 10;

  private final Descriptor from;
  private final Descriptor to;

  /** Takes over two descriptors that do not block. For a socket they are the same. */
  public Connection(Descriptor from, Descriptor to) {
    this.from = from;
    this.to = to;
  }

  /** Sends a short message. The JVM ignores SIGPIPE, so a peer that has gone is an error. */
  public void send(byte[] message, Deadline deadline) throws CannotMeasure {
    for (byte[] rest = message; rest.length > 0; ) {
      int sent = (int) Libc.callLong("write", to.number(), rest, (long) rest.length);
      if (Libc.mustRetry(sent)) {
        await(to, Descriptor.WRITABLE, deadline);
      } else {
        rest = Arrays.copyOfRange(rest, Libc.check(sent, "the JVM hung up"), rest.length);
      }
    }
  }

  /** Reads one answer, of which more than {@code limit} bytes are an error. */
  public InputStream input(long limit, Deadline deadline) {
    return new Answer(limit, deadline);
  }

  private static void await(Descriptor descriptor, short event, Deadline deadline)
      throws CannotMeasure {
    if (!descriptor.await(event, deadline)) {
      throw new CannotMeasure("the JVM did not answer in time");
    }
  }

  @Override
  public void close() {
    from.close();
    to.close();
  }

  private final class Answer extends InputStream {
    private final byte[] buffer = new byte[CHUNK_BYTES];
    private final long limit;
    private final Deadline deadline;
    private int position;
    private int end;
    private long total;

    Answer(long limit, Deadline deadline) {
      this.limit = limit;
      this.deadline = deadline;
    }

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

    /** False at the end of the input. */
    private boolean fill() throws CannotMeasure {
      while (position == end) {
        // The wait comes first: a pipe that has had no writer yet would read as ended.
        await(from, Descriptor.READABLE, deadline);
        int count = (int) Libc.callLong("read", from.number(), buffer, (long) buffer.length);
        if (Libc.mustRetry(count)) {
          continue;
        }
        if (Libc.check(count, "the JVM hung up") == 0) {
          return false;
        }
        total += count;
        if (total > limit) {
          throw new CannotMeasure("the JVM's answer passes the limit of " + Sizes.text(limit));
        }
        position = 0;
        end = count;
      }
      return true;
    }
  }
}
