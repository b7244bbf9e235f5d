package dev.jpages.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;

/** Answers one peer's requests until it hangs up or falls silent. */
final class Conversation implements Runnable {
  private final SocketChannel channel;

  Conversation(SocketChannel channel) {
    this.channel = channel;
  }

  /** Connects without ever blocking: a socket whose owner does not accept is an error. */
  static SocketChannel call(String path) throws IOException {
    SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      channel.configureBlocking(false);
      if (!channel.connect(UnixDomainSocketAddress.of(path))) {
        throw new IOException(path + " does not answer");
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void run() {
    try (channel;
        Link link = new Link(channel);
        Inspector inspector = new Inspector()) {
      if (!isPeerTrusted()) {
        return;
      }
      DataInputStream in = link.input();
      DataOutputStream out = link.output();
      while (true) {
        Request request = Request.read(in);
        link.waitAtMost(request.idleMillis());
        // A watch may outlast the room that the attach found. It then goes on from outside.
        Inspector.requireRoom();
        answer(request, inspector, out);
        out.flush();
      }
    } catch (IOException e) {
      // The peer has hung up, which is how every conversation ends.
    }
  }

  private static void answer(Request request, Inspector inspector, DataOutputStream out)
      throws IOException {
    if (request.layoutVersion() == LayoutFormat.VERSION) {
      out.writeByte(Request.LAYOUT);
      inspector.writeLayout(out);
      return;
    }
    byte[] json;
    try {
      json = JsonWriter.compact(inspector.report(request.options())).getBytes(UTF_8);
    } catch (IOException | RuntimeException e) {
      out.writeByte(Request.FAILURE);
      out.writeUTF(CannotMeasure.reason(e));
      return;
    }
    out.writeByte(Request.REPORT);
    out.writeInt(json.length);
    out.write(json);
  }

  /**
   * Root or the JVM's own user. Without jdk.net the socket's file mode, which says the same, stands
   * alone.
   */
  private boolean isPeerTrusted() throws IOException {
    if (!Internals.has("jdk.net")) {
      return true;
    }
    // The principal's hash code is the uid, which its interface does not give.
    int uid = channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().hashCode();
    return uid == 0 || uid == LinuxProcess.self(SystemRoot.LIVE).uid();
  }
}
