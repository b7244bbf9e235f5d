package dev.jpages.internal.linux;

import java.io.IOException;
import java.io.RandomAccessFile;

/**
 * Reads words at an index with one system call. That takes a direct buffer, which core never
 * allocates, so the CLI supplies it as a service.
 */
public interface PositionalReader {
  /** Reads at most {@link Pagemap#BATCH} words and returns how many the file had. */
  int read(RandomAccessFile file, long index, long[] into, int count) throws IOException;
}
