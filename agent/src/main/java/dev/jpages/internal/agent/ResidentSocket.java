package dev.jpages.internal.agent;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.wire.Request;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The socket on which an agent that was given at start-up answers {@code jpages report}. */
final class ResidentSocket implements Runnable {
  // libnet reads java.net.preferIPv4Stack once, as it loads, and some programs set it first thing
  // in main.
  private static final long START_DELAY_MILLIS = 250;
  private static final int MAX_PEERS = 8;

  private final Path directory =
      Path.of("/tmp", Request.residentDirectory(ProcessHandle.current().pid()));
  private final Path path = directory.resolve("socket");
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicInteger peers = new AtomicInteger();
  private @Nullable ServerSocketChannel server;
  private boolean ownsDirectory;

  @Override
  public void run() {
    if (hasElderSibling()) {
      return;
    }
    try {
      makeDirectory();
      while (!Daemons.await(closed, START_DELAY_MILLIS)) {
        ServerSocketChannel listening = listen();
        try {
          while (listening != null) {
            serve(listening.accept());
          }
        } catch (ClosedChannelException e) {
          // By close(), or by a stray interrupt, after which the socket is opened again.
          Thread.interrupted();
        }
      }
    } catch (IOException e) {
      Daemons.warn(
          "the agent's socket is off, so `jpages report` will attach or read from outside: "
              + CannotMeasure.reason(e));
      close();
    }
  }

  /**
   * The agent may be given twice, as by {@code jpages check} and JAVA_TOOL_OPTIONS. The first one
   * listens.
   */
  @SuppressWarnings("deprecation") // threadId() needs JDK 19.
  private static boolean hasElderSibling() {
    Thread self = Thread.currentThread();
    Thread[] threads = new Thread[64];
    for (int i = self.getThreadGroup().enumerate(threads, false) - 1; i >= 0; i--) {
      if (threads[i].getName().equals(self.getName()) && threads[i].getId() < self.getId()) {
        return true;
      }
    }
    return false;
  }

  private synchronized void makeDirectory() throws IOException {
    if (closed.getCount() == 0) {
      return;
    }
    if (Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)
        && Files.getAttribute(directory, "unix:uid", LinkOption.NOFOLLOW_LINKS)
            .equals(LinuxProcess.self(SystemRoot.LIVE).uid())) {
      // Left by a killed JVM that had this pid, as each start of a container has.
      Files.deleteIfExists(path);
      Files.delete(directory);
    }
    Files.createDirectory(
        directory,
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    ownsDirectory = true;
  }

  private synchronized @Nullable ServerSocketChannel listen() throws IOException {
    if (closed.getCount() == 0) {
      return null;
    }
    Files.deleteIfExists(path);
    server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    return server.bind(UnixDomainSocketAddress.of(path));
  }

  private void serve(SocketChannel channel) throws IOException {
    if (peers.get() >= MAX_PEERS) {
      channel.close();
      return;
    }
    peers.incrementAndGet();
    Daemons.start(
        "jpages-answer",
        () -> {
          try {
            new Conversation(channel).run();
          } finally {
            peers.decrementAndGet();
          }
        });
  }

  synchronized void close() {
    closed.countDown();
    try {
      // A thread in accept would hold up the JVM's exit by 300 ms.
      if (server != null) {
        server.close();
      }
      if (ownsDirectory) {
        ownsDirectory = false;
        Files.deleteIfExists(path);
        Files.deleteIfExists(directory);
      }
    } catch (IOException e) {
      Daemons.warn("cannot remove " + CannotMeasure.reason(e));
    }
  }
}
