package dev.jpages.internal.wire;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.sample.SampleOptions;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/**
 * One question to the agent. Its form never changes, and neither does the JSON answer: an agent
 * that was started by another release answers with the report if it speaks another layout version.
 *
 * @param layoutVersion the layout format that the CLI reads, {@link #WANTS_REPORT} or {@link
 *     #WANTS_BUFFERS}
 * @param idleMillis how long the agent waits for the next request before it hangs up
 */
public record Request(int layoutVersion, SampleOptions options, long idleMillis) {
  /** The first byte of an answer; a length and that much JSON follow. */
  public static final int REPORT = 'R';

  /** The first byte of an answer; {@link LayoutFormat} follows. */
  public static final int LAYOUT = 'L';

  /** The first byte of an answer; the reason follows. */
  public static final int FAILURE = 'F';

  /** The first byte of an answer; {@link BufferFormat} follows. */
  public static final int BUFFERS = 'B';

  /** In place of a layout version: asks for the report. */
  public static final int WANTS_REPORT = 0;

  /** In place of a layout version: asks for the buffers alone. */
  public static final int WANTS_BUFFERS = -1;

  // The form has no field for that option.
  private static final int WANTS_REPORT_WITH_FILES = -2;
  private static final int MAGIC = 0x6a706167;

  public void write(DataOutputStream out) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(
        layoutVersion == WANTS_REPORT && options.files() ? WANTS_REPORT_WITH_FILES : layoutVersion);
    out.writeUTF(options.evidence() == null ? "" : options.evidence().toString());
    out.writeBoolean(options.census());
    out.writeBoolean(options.buffers());
    out.writeLong(idleMillis);
    out.flush();
  }

  public static Request read(DataInputStream in) throws IOException {
    if (in.readInt() != MAGIC) {
      throw new CannotMeasure("not a request of jpages");
    }
    int layoutVersion = in.readInt();
    String label = in.readUTF();
    Evidence evidence = null;
    for (Evidence known : Evidence.values()) {
      if (known.toString().equals(label)) {
        evidence = known;
      }
    }
    return new Request(
        layoutVersion,
        new SampleOptions(
            evidence, in.readBoolean(), in.readBoolean(), layoutVersion == WANTS_REPORT_WITH_FILES),
        in.readLong());
  }
}
