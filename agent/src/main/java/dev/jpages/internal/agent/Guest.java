package dev.jpages.internal.agent;

import dev.jpages.internal.linux.ScanIoctl;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * What the entry class calls. These two signatures never change: the entry class may be of an older
 * release.
 */
public final class Guest {
  // The JVM keeps a JVMTI environment of about 1 KB for each load of an agent, for good. So after
  // this many the agent stays, and is called without a load.
  private static final int MAX_LOADS = 1000;
  private static final AtomicInteger LOADS = new AtomicInteger();

  private Guest() {}

  /** Opens the command's pipes before it returns, and answers in a thread of its own. */
  public static void attach(String directory, Instrumentation instrumentation) throws IOException {
    Internals.open(instrumentation);
    holdOpen(new File(directory, "jpages-agent.jar").getCanonicalFile());
    Pipes.answerIn(new File(directory), "jpages-attach");
    if (LOADS.incrementAndGet() == MAX_LOADS) {
      Doorbell.installUntilExit();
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
    Doorbell doorbell = Doorbell.install();
    if (doorbell == null) {
      Daemons.warn(
          "cannot make a pipe in /tmp, so `jpages report` will attach or read from outside");
    }
    try {
      if (options.out() != null || options.jfr()) {
        new Dumper(options).run(exiting);
      } else if (options.exitSocket() == null) {
        try (Inspector inspector = new Inspector(ScanIoctl.Opener.NONE)) {
          inspector.prepare();
        }
      }
      Daemons.await(exiting, Long.MAX_VALUE);
      // The socket is gone if the check has its sample already, and is stopping this JVM.
      if (options.exitSocket() != null && new File(options.exitSocket()).exists()) {
        ExitSocket.call(options.exitSocket());
      }
    } finally {
      if (doorbell != null) {
        doorbell.close();
      }
    }
  }

  /**
   * The JVM keeps our jar on its class path for good, and the command deletes the file. Opened now,
   * it is never looked up by name again, so nobody can plant another there, and an application that
   * reads every manifest still can.
   */
  private static void holdOpen(File jar) throws IOException {
    try {
      // The class loader opens each of its jars to look for a class that none has.
      ClassLoader.getSystemClassLoader().loadClass("dev.jpages.agent.Absent");
    } catch (ClassNotFoundException expected) {
      // Connections to a jar keep a copy of their own open.
      URI.create("jar:" + jar.toURI() + "!/META-INF/MANIFEST.MF").toURL().openStream().close();
    }
  }
}
