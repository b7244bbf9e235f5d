package dev.jpages.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;

/** Answers the requests for which the agent reads the JVM's tables or its pages. */
final class SampleWriter implements Closeable {
  private final Inspector inspector = new Inspector(ScanIoctl.Opener.NONE);

  void answer(Request request, DataOutputStream out) throws IOException {
    try {
      if (request.layoutVersion() == LayoutFormat.VERSION) {
        Layout layout = inspector.layout();
        out.writeByte(Request.LAYOUT);
        BufferWriter.writeAll(out);
        LayoutFormat.write(out, layout);
      } else {
        byte[] json = JsonWriter.compact(inspector.report(request.options())).getBytes(UTF_8);
        out.writeByte(Request.REPORT);
        out.writeInt(json.length);
        out.write(json);
      }
    } catch (IOException | RuntimeException e) {
      out.writeByte(Request.FAILURE);
      out.writeUTF(CannotMeasure.reason(e));
    }
  }

  @Override
  public void close() throws IOException {
    inspector.close();
  }
}
