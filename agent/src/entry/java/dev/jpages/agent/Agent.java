package dev.jpages.agent;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/**
 * The agent's entry points, and the loader of the rest. This is the only class on the application's
 * class path. A JVM keeps the first copy that it sees, so every release must work with this one: it
 * does no more than load {@code guest.jar} and call its two methods.
 */
public final class Agent extends ClassLoader implements Runnable {
  private static final String ATTACH = "attach=";
  private static final String GUEST = "dev.jpages.internal.agent.Guest";
  private static final long EXIT_WAIT_SECONDS = 10;

  // By the checksum of guest.jar, so that a release loads its classes once, however often it comes.
  private static final Map<Long, Agent> LOADERS = new HashMap<>();

  private final Map<String, byte[]> classFiles = new HashMap<>();
  private final CountDownLatch exiting = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Instrumentation instrumentation;
  private final String options;

  private Agent(String options, Instrumentation instrumentation) {
    super(null);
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
        Agent agent = new Agent(options == null ? "" : options, instrumentation);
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
      try (ZipFile jar =
          new ZipFile(
              new File(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
        read(jar);
      }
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
    return Double.parseDouble(System.getProperty("java.class.version", "0")) < 61;
  }

  private static synchronized Agent loaderOf(File file, Instrumentation instrumentation)
      throws IOException {
    try (ZipFile jar = new ZipFile(file)) {
      long checksum = guestIn(jar).getCrc();
      Agent loader = LOADERS.get(checksum);
      if (loader == null) {
        loader = new Agent("", instrumentation);
        loader.read(jar);
        LOADERS.put(checksum, loader);
      }
      return loader;
    }
  }

  private static ZipEntry guestIn(ZipFile jar) {
    return jar.getEntry("dev/jpages/agent/guest.jar");
  }

  /** Reads every class file now: the jar may be deleted or replaced while the JVM runs. */
  private void read(ZipFile jar) throws IOException {
    byte[] buffer = new byte[8192];
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream nested = jar.getInputStream(guestIn(jar));
        ZipInputStream in = new ZipInputStream(nested)) {
      for (ZipEntry entry; (entry = in.getNextEntry()) != null; ) {
        bytes.reset();
        for (int count; (count = in.read(buffer)) > 0; ) {
          bytes.write(buffer, 0, count);
        }
        classFiles.put(entry.getName(), bytes.toByteArray());
      }
    }
  }

  @Override
  protected synchronized Class<?> findClass(String name) throws ClassNotFoundException {
    String path = name.replace('.', '/').concat(".class");
    byte[] bytes = classFiles.get(path);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    Class<?> defined = defineClass(name, bytes, 0, bytes.length, Agent.class.getProtectionDomain());
    classFiles.remove(path);
    return defined;
  }
}
