package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** A kernel file that is an array of 64-bit words: pagemap, kpageflags and their like. */
final class WordFile implements Closeable {
  static final int BATCH = 4096;

  // Finding a positional reader costs about as much as this many seeks.
  private static final int LONG_WALK = 256;

  // Not a FileChannel: an interrupt closes one, and it takes direct buffers in the target.
  private final RandomAccessFile file;
  private final byte[] bytes = new byte[BATCH * Long.BYTES];
  private final LongBuffer words =
      ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asLongBuffer();

  private final boolean outsideTarget;
  private @Nullable PositionalReader positional;
  private long reads;

  /** Outside the target, a long walk goes on with a {@link PositionalReader} if there is one. */
  WordFile(Path path, boolean outsideTarget) throws IOException {
    this.outsideTarget = outsideTarget;
    file = new RandomAccessFile(path.toFile(), "r");
  }

  /** Reads at most {@link #BATCH} words and returns how many the file had. */
  int read(long index, long[] into, int count) throws IOException {
    if (outsideTarget && ++reads == LONG_WALK) {
      positional =
          ServiceLoader.load(PositionalReader.class, WordFile.class.getClassLoader())
              .findFirst()
              .orElse(null);
    }
    if (positional != null) {
      return positional.read(file, index, into, count);
    }
    file.seek(index * Long.BYTES);
    int length = 0;
    for (int n;
        length < count * Long.BYTES
            && (n = file.read(bytes, length, count * Long.BYTES - length)) > 0; ) {
      length += n;
    }
    words.get(0, into, 0, length / Long.BYTES);
    return length / Long.BYTES;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
