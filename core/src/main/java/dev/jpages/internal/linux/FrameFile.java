package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;

/** {@code kpageflags}, {@code kpagecount} or {@code kpagecgroup}: one word for each frame. */
public final class FrameFile implements Closeable {
  /**
   * The word of frame 0, which stands for "hidden" and is never looked up, or of a frame past the
   * end.
   */
  public static final long UNAVAILABLE = -1;

  // Reading a few frames that nobody asked for costs less than another system call.
  private static final int MAX_GAP = 8;

  private final WordFile file;
  private final long[] window = new long[WordFile.BATCH];

  /** Opens the file for looking at this process's frames. */
  public FrameFile(LinuxProcess target, String name) throws IOException {
    file = new WordFile(target.root().path("/proc/" + name), !target.isSelf());
  }

  public long read(long frame) throws IOException {
    return frame != 0 && file.read(frame, window, 1) == 1 ? window[0] : UNAVAILABLE;
  }

  /** Looks up each of the frames, with one read for each run of neighbours, rising or falling. */
  public void read(long[] frames, long[] words, int count) throws IOException {
    read(frames, words, 0, count);
  }

  /** The same for the frames from one index up to another. */
  public void read(long[] frames, long[] words, int from, int to) throws IOException {
    for (int first = from; first < to; ) {
      if (frames[first] == 0) {
        words[first++] = UNAVAILABLE;
        continue;
      }
      long low = frames[first];
      long high = low;
      int next = first + 1;
      // The frames of a large folio rise one by one, and need none of the sorting out below.
      for (int end = Math.min(to, first + window.length);
          next < end && frames[next] == high + 1;
          next++) {
        high++;
      }
      int rising = next - first;
      for (; next < to; next++) {
        long frame = frames[next];
        if (frame == 0) {
          continue;
        }
        if (frame < low - MAX_GAP
            || frame > high + MAX_GAP
            || Math.max(high, frame) - Math.min(low, frame) >= window.length) {
          break;
        }
        low = Math.min(low, frame);
        high = Math.max(high, frame);
      }
      int read = file.read(low, window, (int) (high - low + 1));
      if (rising > 1 && frames[first] - low + rising <= read) {
        System.arraycopy(window, (int) (frames[first] - low), words, first, rising);
        first += rising;
      }
      for (; first < next; first++) {
        long index = frames[first] - low;
        words[first] = index >= 0 && index < read ? window[(int) index] : UNAVAILABLE;
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
