package dev.jpages.internal.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.nio.channels.SocketChannel;
import java.util.Collections;
import java.util.concurrent.CountDownLatch;

/**
 * What the entry class calls. These two signatures never change: the entry class may be of an older
 * release.
 */
public final class Guest {
  private Guest() {}

  /**
   * Connects to the command's socket before it returns, and answers in a thread that ends with the
   * connection.
   */
  public static void attach(String directory, Instrumentation instrumentation) throws IOException {
    Internals.open(instrumentation);
    holdJarOpen();
    SocketChannel channel = Conversation.call(directory + "/socket");
    boolean started = false;
    try {
      Daemons.start("jpages-attach", new Conversation(channel));
      started = true;
    } finally {
      if (!started) {
        channel.close();
      }
    }
  }

  /** Does the work of {@code -javaagent} in the calling thread, until the JVM exits. */
  public static void start(
      String optionText, Instrumentation instrumentation, CountDownLatch exiting)
      throws IOException {
    AgentOptions options;
    try {
      options = AgentOptions.parse(optionText);
    } catch (IllegalArgumentException e) {
      Daemons.warn("the agent is off: " + e.getMessage());
      return;
    }
    Internals.open(instrumentation);
    ResidentSocket socket = new ResidentSocket();
    try {
      Daemons.start("jpages-socket", socket);
      if (options.out() != null || options.jfr()) {
        new Dumper(options).run(exiting);
      }
      Daemons.await(exiting, Long.MAX_VALUE);
      // The socket is gone if the check has its sample already, and is stopping this JVM.
      if (options.exitSocket() != null && new File(options.exitSocket()).exists()) {
        new Conversation(Conversation.call(options.exitSocket())).run();
      }
    } finally {
      socket.close();
    }
  }

  /**
   * The JVM keeps our jar on its class path for good, and the command deletes the file. Opened now,
   * it is never looked up by name again, so nobody can plant another there, and an application that
   * reads every manifest still can.
   */
  private static void holdJarOpen() throws IOException {
    for (URL url :
        Collections.list(ClassLoader.getSystemResources("dev/jpages/agent/Agent.class"))) {
      if (url.getPath().contains("/.jpages-")) {
        url.openStream().close();
      }
    }
  }
}
