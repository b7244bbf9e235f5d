package dev.jpages.internal.agent;

import dev.jpages.internal.text.Printable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The agent's threads. They keep no JVM alive, and no failure of theirs reaches the application's
 * handler.
 */
final class Daemons implements Thread.UncaughtExceptionHandler {
  // Not the application's -Xss, which may be far too small or too large for the agent.
  private static final long STACK_BYTES = 1 << 20;

  private Daemons() {}

  static Thread start(String name, Runnable body) {
    Thread thread = new Thread(null, body, name, STACK_BYTES, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    thread.setUncaughtExceptionHandler(new Daemons());
    thread.start();
    return thread;
  }

  /**
   * Waits for the latch and returns whether it opened. Frameworks interrupt threads that are not
   * theirs, so an interrupt means nothing.
   */
  static boolean await(CountDownLatch latch, long millis) {
    long began = System.nanoTime();
    while (true) {
      try {
        return latch.await(millis - (System.nanoTime() - began) / 1_000_000, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        // Wait for the rest of the time.
      }
    }
  }

  static void warn(String line) {
    System.err.println("jpages: " + Printable.of(line));
  }

  @Override
  public void uncaughtException(Thread thread, Throwable failure) {
    // The command sees the connection close, and goes on from outside.
  }
}
