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
 * @param layoutVersion the layout format that the CLI reads, or 0 to ask for the report
 * @param idleMillis how long the agent waits for the next request before it hangs up
 */
public record Request(int layoutVersion, SampleOptions options, long idleMillis) {
  /** The first byte of an answer; a length and that much JSON follow. */
  public static final int REPORT = 'R';

  /** The first byte of an answer; {@link LayoutFormat} follows. */
  public static final int LAYOUT = 'L';

  /** The first byte of an answer; the reason follows. */
  public static final int FAILURE = 'F';

  private static final int MAGIC = 0x6a706167;

  /** Where an agent that was given at start-up listens, in the JVM's own {@code /tmp}. */
  public static String residentDirectory(long innerPid) {
    return ".jpages-" + innerPid + "-agent";
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(layoutVersion);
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
        new SampleOptions(evidence, in.readBoolean(), in.readBoolean()),
        in.readLong());
  }
}
