package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.saved.ReportReader;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Asks an agent for layouts and reports over one connection. */
public final class AgentClient implements Closeable {
  // Four million buffers take half of it.
  private static final long MAX_ANSWER = 128 << 20;

  /** An agent answers with one of the two. */
  public record Answer(@Nullable Layout layout, @Nullable Report report) {}

  /** The agent works, and says that it cannot sample as asked. */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason);
    }
  }

  private final UnixSocket socket;
  private final long pid;

  public AgentClient(UnixSocket socket, long pid) {
    this.socket = socket;
    this.pid = pid;
  }

  /**
   * Asks once.
   *
   * @param layoutOnly whether the caller will sample; an agent of another release may send the
   *     report all the same
   * @param idleMillis how long the agent should wait for the next question
   */
  public Answer ask(boolean layoutOnly, SampleOptions options, long idleMillis, Deadline deadline)
      throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    new Request(layoutOnly ? LayoutFormat.VERSION : 0, options, idleMillis)
        .write(new DataOutputStream(request));
    socket.send(request.toByteArray(), deadline);
    DataInputStream in = new DataInputStream(socket.input(MAX_ANSWER, deadline));
    try {
      return switch (in.readUnsignedByte()) {
        case Request.LAYOUT -> new Answer(LayoutFormat.read(in, pid), null);
        case Request.REPORT -> new Answer(null, readReport(in));
        case Request.FAILURE -> throw new Refusal("in the agent, " + in.readUTF());
        default -> throw new CannotMeasure("the agent's answer makes no sense");
      };
    } catch (EOFException e) {
      throw new CannotMeasure("the agent hung up", e);
    }
  }

  private Report readReport(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > ReportReader.MAX_BYTES) {
      throw new CannotMeasure("the agent's report passes the limit of 16 MiB");
    }
    try {
      Report report = ReportReader.read(in.readNBytes(length));
      // The pid is the target's inner one, and a fix is a command that root may paste, so neither
      // is taken from it.
      report = report.withJvm(report.jvm().withPid(pid));
      return report.withFindings(Diagnosis.of(report));
    } catch (BadInput e) {
      throw new CannotMeasure("the agent's answer " + e.line(), e);
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
