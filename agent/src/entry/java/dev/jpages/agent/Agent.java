package dev.jpages.agent;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The agent's entry points, and the loader of the rest. This is the only class on the application's
 * class path. A JVM keeps the first copy that it sees, so every release must work with this one: it
 * does no more than load the guest and call its two methods.
 */
public final class Agent extends ClassLoader implements Runnable {
  private static final String ATTACH = "attach=";
  private static final String GUEST = "dev.jpages.internal.agent.Guest";
  private static final String GUEST_FILES = "dev/jpages/agent/guest/";
  private static final long EXIT_WAIT_SECONDS = 10;

  // By the guest's checksum, so that a release loads its classes once, however often it comes.
  private static final Map<Long, Agent> LOADERS = new HashMap<>();

  // Stays open, as the file may be deleted. It shares its descriptor with the class path.
  private final ZipFile jar;
  private final CountDownLatch exiting = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Instrumentation instrumentation;
  private final String options;

  private Agent(ZipFile jar, String options, Instrumentation instrumentation) {
    super(null);
    this.jar = jar;
    this.options = options;
    this.instrumentation = instrumentation;
  }

  /** Starts the agent in the background, for {@code -javaagent}. */
  public static void premain(String options, Instrumentation instrumentation) {
    try {
      if (!"Linux".equals(System.getProperty("os.name"))) {
        System.err.println("jpages: the agent is off: it works on Linux only");
      } else if (isTooOld()) {
        System.err.println(
            "jpages: the agent is off: it needs JDK 17 or later; run `jpages watch PID` beside this"
                + " JVM");
      } else {
        File jar =
            new File(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Agent agent = new Agent(new ZipFile(jar), options == null ? "" : options, instrumentation);
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
          group = group.getParent();
        }
        Thread worker = new Thread(group, agent, "jpages");
        worker.setDaemon(true);
        worker.start();
        Thread hook = new Thread(group, agent, "jpages-exit");
        hook.setDaemon(false);
        Runtime.getRuntime().addShutdownHook(hook);
      }
    } catch (Throwable e) {
      System.err.println("jpages: the agent is off: " + e);
    }
  }

  /**
   * Answers the {@code jpages} command, or starts as {@link #premain} does if another tool loads
   * it.
   */
  public static void agentmain(String options, Instrumentation instrumentation) {
    if (options == null || !options.startsWith(ATTACH)) {
      premain(options, instrumentation);
      return;
    }
    try {
      if (!isTooOld()) {
        String directory = options.substring(ATTACH.length());
        loaderOf(new File(directory, "jpages-agent.jar"), instrumentation)
            .loadClass(GUEST)
            .getMethod("attach", String.class, Instrumentation.class)
            .invoke(null, directory, instrumentation);
      }
    } catch (Throwable e) {
      // The JVM would print it. The command sees that no agent has called, and says so.
    }
  }

  /** The body of the daemon thread, and of the shutdown hook that waits for its last dump. */
  @Override
  public void run() {
    if (Thread.currentThread().isDaemon()) {
      work();
    } else {
      awaitEnd();
    }
  }

  private void work() {
    try {

      loadClass(GUEST)
          .getMethod("start", String.class, Instrumentation.class, CountDownLatch.class)
          .invoke(null, options, instrumentation, exiting);
    } catch (Throwable e) {
      System.err.println("jpages: the agent is off: " + (e.getCause() == null ? e : e.getCause()));
    } finally {
      ended.countDown();
    }
  }

  private void awaitEnd() {
    exiting.countDown();
    try {
      if (!ended.await(EXIT_WAIT_SECONDS, TimeUnit.SECONDS)) {
        System.err.println("jpages: gave up on the sample at exit");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isTooOld() {
    // The class-file version of JDK 17.
    String version = System.getProperty("java.class.version", "0.0");
    return Integer.parseInt(version.substring(0, version.indexOf('.'))) < 61;
  }

  private static synchronized Agent loaderOf(File file, Instrumentation instrumentation)
      throws IOException {
    long checksum;
    try (ZipFile jar = new ZipFile(file)) {
      checksum = jar.getEntry(GUEST_FILES + "checksum").getCrc();
    }
    Agent loader = LOADERS.get(checksum);
    if (loader == null) {
      loader = new Agent(new ZipFile(file), "", instrumentation);
      LOADERS.put(checksum, loader);
    }
    return loader;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    ZipEntry entry = jar.getEntry(GUEST_FILES + name.replace('.', '/') + ".classdata");
    if (entry == null) {
      throw new ClassNotFoundException(name);
    }
    byte[] bytes = new byte[(int) entry.getSize()];
    try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
      in.readFully(bytes);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
    return defineClass(name, bytes, 0, bytes.length, Agent.class.getProtectionDomain());
  }
}
