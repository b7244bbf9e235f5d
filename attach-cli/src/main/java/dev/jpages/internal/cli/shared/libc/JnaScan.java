package dev.jpages.internal.cli.shared.libc;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The {@code PAGEMAP_SCAN} ioctl. */
public final class JnaScan implements ScanIoctl {
  public static final ScanIoctl.Opener OPENER =
      new ScanIoctl.Opener() {
        @Override
        public ScanIoctl open(LinuxProcess process) throws IOException {
          return new JnaScan(
              Descriptor.open(
                  process.path("pagemap").toString(),
                  0,
                  "cannot open the pagemap of process " + process.pid()));
        }
      };

  private final Descriptor pagemap;
  private @Nullable Memory vector;

  private JnaScan(Descriptor pagemap) {
    this.pagemap = pagemap;
  }

  @Override
  public int call(long[] argument, long[] regions) {
    if (vector == null) {
      vector = new Memory((long) regions.length * Long.BYTES);
    }
    argument[VEC] = Pointer.nativeValue(vector);
    int count = Libc.call("ioctl", pagemap.number(), REQUEST, argument);
    vector.read(0, regions, 0, 3 * Math.max(0, count));
    return count;
  }

  @Override
  public void close() {
    pagemap.close();
    if (vector != null) {
      vector.close();
    }
  }
}
