package dev.jpages.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Answers one peer's requests. What a request does not need is never loaded. */
final class Conversation implements Closeable {
  private final DataOutputStream out;
  private @Nullable Inspector inspector;

  private Conversation(OutputStream out) {
    this.out = new DataOutputStream(out);
  }

  /** Ends with an exception when the peer hangs up. */
  static void answerAll(InputStream requests, OutputStream answers) throws IOException {
    DataInputStream in = new DataInputStream(requests);
    try (Conversation conversation = new Conversation(answers)) {
      while (true) {
        conversation.answer(Request.read(in));
        answers.flush();
      }
    }
  }

  private void answer(Request request) throws IOException {
    if (request.layoutVersion() == Request.WANTS_BUFFERS) {
      out.writeByte(Request.BUFFERS);
      BufferWriter.writeAll(out);
      return;
    }
    if (inspector == null) {
      inspector = new Inspector(ScanIoctl.Opener.NONE);
    }
    try {
      if (request.layoutVersion() == LayoutFormat.VERSION) {
        writeLayout(inspector.layout());
      } else {
        writeReport(inspector.report(request.options()));
      }
    } catch (IOException | RuntimeException e) {
      out.writeByte(Request.FAILURE);
      out.writeUTF(CannotMeasure.reason(e));
    }
  }

  private void writeLayout(Layout layout) throws IOException {
    out.writeByte(Request.LAYOUT);
    BufferWriter.writeAll(out);
    LayoutFormat.write(out, layout);
  }

  private void writeReport(Report report) throws IOException {
    byte[] json = JsonWriter.compact(report).getBytes(UTF_8);
    out.writeByte(Request.REPORT);
    out.writeInt(json.length);
    out.write(json);
  }

  @Override
  public void close() throws IOException {
    if (inspector != null) {
      inspector.close();
    }
  }
}
