package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Connection;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.cli.shared.saved.ReportReader;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.room.Visit;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.wire.BufferFormat;
import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Asks an agent for layouts and reports over one connection. */
public final class AgentClient implements Closeable {
  // Four million buffers take half of it.
  private static final long MAX_ANSWER = 128 << 20;

  /** An agent answers with the report, or with the buffers and perhaps the rest of the layout. */
  public record Answer(@Nullable Report report, List<Claim> buffers, @Nullable Layout layout) {}

  /** The agent works, and says that it cannot sample as asked. */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason);
    }
  }

  // Only release 0.1.0 and the socket of `check` have a time-out. A pipe ends with this process.
  private static final long IDLE_MILLIS = TimeUnit.DAYS.toMillis(366);

  private final Connection connection;
  private final long pid;
  private final boolean alwaysSamples;
  private boolean hasAnswered;

  /** With an agent that has called us. */
  public AgentClient(UnixSocket socket, long pid) {
    this(socket.connection(), pid, false);
  }

  AgentClient(Connection connection, long pid, boolean alwaysSamples) {
    this.connection = connection;
    this.pid = pid;
    this.alwaysSamples = alwaysSamples;
  }

  /** What asking this will make the agent do. */
  public Visit visitFor(Question question) {
    if (question == Question.BUFFERS && !alwaysSamples) {
      return Visit.LIST;
    }
    return hasAnswered ? Visit.LATER_SAMPLE : Visit.FIRST_SAMPLE;
  }

  /** Asks once. An agent of another release may send the report whatever the question. */
  public Answer ask(Question question, SampleOptions options, Deadline deadline)
      throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    new Request(question.onTheWire, options, IDLE_MILLIS).write(new DataOutputStream(request));
    hasAnswered = true;
    connection.send(request.toByteArray(), deadline);
    DataInputStream in = new DataInputStream(connection.input(MAX_ANSWER, deadline));
    try {
      return switch (in.readUnsignedByte()) {
        case Request.BUFFERS -> new Answer(null, BufferFormat.read(in), null);
        case Request.LAYOUT -> new Answer(null, BufferFormat.read(in), LayoutFormat.read(in, pid));
        case Request.REPORT -> new Answer(readReport(in), List.of(), null);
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
    connection.close();
  }
}
