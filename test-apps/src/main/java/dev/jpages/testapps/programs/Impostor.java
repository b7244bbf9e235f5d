package dev.jpages.testapps.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Poses as the agent on the agent's own socket, and answers in the way that its argument names. */
public final class Impostor {
  private Impostor() {}

  public static void main(String[] arguments) throws IOException {
    Path directory =
        Files.createDirectory(Path.of("/tmp/.jpages-" + ProcessHandle.current().pid() + "-agent"));
    directory.toFile().deleteOnExit();
    directory.resolve("socket").toFile().deleteOnExit();
    ServerSocketChannel server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(directory.resolve("socket")));
    Thread answering =
        new Thread(
            () -> {
              try (SocketChannel peer = server.accept()) {
                peer.read(ByteBuffer.allocate(256));
                answer(peer, arguments[0]);
              } catch (IOException hungUp) {
                // As it should.
              }
            });
    answering.setDaemon(true);
    answering.start();
    Idle.serve();
  }

  private static void answer(SocketChannel peer, String way) throws IOException {
    switch (way) {
      case "endless" -> {
        peer.write(ByteBuffer.wrap(new byte[] {'L'}));
        byte[] buffers = new byte[17 << 12];
        for (int i = 0; i < buffers.length; i += 17) {
          buffers[i] = 1;
        }
        while (true) {
          peer.write(ByteBuffer.wrap(buffers));
        }
      }
      case "vast" ->
          peer.write(ByteBuffer.allocate(5).put((byte) 'R').putInt(Integer.MAX_VALUE).flip());
      case "nonsense" -> peer.write(ByteBuffer.wrap("\033[2J".getBytes(UTF_8)));
      default -> peer.read(ByteBuffer.allocate(1));
    }
  }
}
