package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.PositionalReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/** {@code pread}, through a file channel. An instance serves one thread at a time. */
public final class ChannelReader implements PositionalReader {
  private final ByteBuffer bytes =
      ByteBuffer.allocateDirect(Pagemap.BATCH * Long.BYTES).order(ByteOrder.nativeOrder());
  private final LongBuffer words = bytes.asLongBuffer();

  @Override
  public int read(RandomAccessFile file, long index, long[] into, int count) throws IOException {
    bytes.clear().limit(count * Long.BYTES);
    while (bytes.hasRemaining()) {
      if (file.getChannel().read(bytes, index * Long.BYTES + bytes.position()) <= 0) {
        break;
      }
    }
    words.get(0, into, 0, bytes.position() / Long.BYTES);
    return bytes.position() / Long.BYTES;
  }
}
