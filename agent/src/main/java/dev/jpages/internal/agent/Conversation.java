package dev.jpages.internal.agent;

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
  private @Nullable SampleWriter samples;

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
    if (samples == null) {
      samples = new SampleWriter();
    }
    samples.answer(request, out);
  }

  @Override
  public void close() throws IOException {
    if (samples != null) {
      samples.close();
    }
  }
}
