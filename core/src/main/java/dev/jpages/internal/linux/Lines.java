package dev.jpages.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Streams the lines of a {@code /proc} file. Only a line feed ends one: a path may hold a carriage
 * return.
 */
public final class Lines implements Closeable {
  private final InputStream in;
  private final int maxRead;
  private byte[] buffer = new byte[8192];
  private int start;
  private int end;

  public Lines(InputStream in) {
    this(in, Integer.MAX_VALUE);
  }

  Lines(InputStream in, int maxRead) {
    this.in = in;
    this.maxRead = maxRead;
  }

  /** The next line, or null at the end. */
  public @Nullable String next() throws IOException {
    for (int i = start; ; i++) {
      if (i == end) {
        i -= start;
        if (!refill()) {
          return end == 0 ? null : take(end, end);
        }
      }
      if (buffer[i] == '\n') {
        return take(i, i + 1);
      }
    }
  }

  private String take(int lineEnd, int next) {
    String line = new String(buffer, start, lineEnd - start, UTF_8);
    start = next;
    return line;
  }

  private boolean refill() throws IOException {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    if (end == buffer.length) {
      buffer = Arrays.copyOf(buffer, end * 2);
    }
    int count = in.read(buffer, end, Math.min(maxRead, buffer.length - end));
    end += Math.max(count, 0);
    return count > 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
