package dev.jpages.testapps.programs;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.net.URL;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A JVM in the awkward state that its argument names. */
public final class Awkward {
  private static final List<Object> KEPT = new ArrayList<>();

  private Awkward() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    switch (arguments[0]) {
      case "full-heap" -> fillHeap(1000);
      case "full-of-humongous" -> fillHeap(600_000);
      case "malloc" ->
          new com.sun.jna.Pointer(com.sun.jna.Native.malloc(300 << 20))
              .setMemory(0, 300 << 20, (byte) 1);
      case "full-direct-memory" -> KEPT.add(ByteBuffer.allocateDirect(1 << 20));
      case "interrupts" ->
          background(
              () -> {
                while (true) {
                  Thread.getAllStackTraces().keySet().stream()
                      .filter(thread -> thread.getName().startsWith("jpages"))
                      .forEach(Thread::interrupt);
                  LockSupport.parkNanos(200_000_000);
                }
              });
      case "no-safepoint" -> {
        spin(10);
        background(() -> KEPT.add(spin(Integer.MAX_VALUE)));
        Thread.sleep(300);
        System.out.println("ready");
        System.gc();
      }
      case "late-start" -> {
        System.out.println("ready");
        System.in.read();
        startLate();
      }
      default -> throw new IllegalArgumentException(arguments[0]);
    }
    Idle.serve();
  }

  /**
   * What an application server does at some point: installs its own logging and MBean server, and
   * reads every manifest.
   */
  private static void startLate() throws IOException {
    System.setProperty("java.util.logging.manager", OwnLogManager.class.getName());
    boolean untouched =
        java.util.logging.LogManager.getLogManager() instanceof OwnLogManager
            && javax.management.MBeanServerFactory.findMBeanServer(null).isEmpty();
    for (URL manifest : Collections.list(ClassLoader.getSystemResources("META-INF/MANIFEST.MF"))) {
      manifest.openStream().close();
    }
    System.out.println(
        "untouched "
            + (untouched
                && !Object.class
                    .getModule()
                    .isExported("jdk.internal.misc", Awkward.class.getModule())));
  }

  /** Stands for an application's own log manager. */
  public static final class OwnLogManager extends java.util.logging.LogManager {
    public OwnLogManager() {}
  }

  /** Compiled by C2 under the Serial collector, a counted loop has no safepoint. */
  private static long spin(int rounds) {
    long value = Long.MAX_VALUE;
    for (int i = 1; i < rounds; i++) {
      value =
          Long.MAX_VALUE
                  / (Long.MAX_VALUE / (Long.MAX_VALUE / (Long.MAX_VALUE / (value | 1) | 1) | 1) | 1)
              + i;
    }
    return value;
  }

  /** Up to the last 5 MiB, garbage not counted. */
  private static void fillHeap(int arrayBytes) {
    Runtime runtime = Runtime.getRuntime();
    BooleanSupplier hasRoom =
        () -> runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > 5 << 20;
    while (hasRoom.getAsBoolean()) {
      while (hasRoom.getAsBoolean()) {
        KEPT.add(new byte[arrayBytes]);
      }
      System.gc();
    }
  }

  private static void background(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }
}
