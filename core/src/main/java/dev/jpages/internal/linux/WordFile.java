package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.file.Path;

/** A kernel file that is an array of 64-bit words: pagemap, kpageflags and their like. */
final class WordFile implements Closeable {
  static final int BATCH = 4096;

  // Not a FileChannel: an interrupt closes one, and it takes direct buffers in the target.
  private final RandomAccessFile file;
  private final byte[] bytes = new byte[BATCH * Long.BYTES];
  private final LongBuffer words =
      ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asLongBuffer();

  WordFile(Path path) throws IOException {
    file = new RandomAccessFile(path.toFile(), "r");
  }

  /** Reads at most {@link #BATCH} words and returns how many the file had. */
  int read(long index, long[] into, int count) throws IOException {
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
