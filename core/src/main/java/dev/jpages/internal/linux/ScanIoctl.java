package dev.jpages.internal.linux;

import java.io.Closeable;
import java.io.IOException;

/**
 * The {@code PAGEMAP_SCAN} call on one process's pagemap. Java cannot make it alone, so the CLI or
 * the agent supplies it.
 */
public interface ScanIoctl extends Closeable {
  /** The request number: {@code _IOWR('f', 16, struct pm_scan_arg)}. */
  long REQUEST = 0xc0606610L;

  /** The index of {@code vec} among the argument's words. */
  int VEC = 5;

  /**
   * Makes the call.
   *
   * @param argument the 12 words of {@code pm_scan_arg}, in and out; the implementation sets {@code
   *     vec}
   * @param regions receives three words for each region
   * @return the number of regions, or a negative errno
   */
  int call(long[] argument, long[] regions);

  /** Opens the call for a process, or says why it cannot. */
  interface Opener {
    Opener NONE =
        process -> {
          throw new CannotMeasure("PAGEMAP_SCAN needs JNA, which only the jpages command loads");
        };

    ScanIoctl open(LinuxProcess process) throws IOException;
  }
}
