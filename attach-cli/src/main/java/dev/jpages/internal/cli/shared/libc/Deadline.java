package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A moment by which a wait must end. */
public final class Deadline {
  private static final long POLL_MILLIS = 2;

  private volatile long endNanos;

  private Deadline(long millis) {
    endNanos = System.nanoTime() + millis * 1_000_000;
  }

  public static Deadline after(long millis) {
    return new Deadline(millis);
  }

  public static Deadline never() {
    return new Deadline(TimeUnit.DAYS.toMillis(36_500));
  }

  public long millisLeft() {
    return Math.max(0, (endNanos - System.nanoTime()) / 1_000_000);
  }

  public boolean hasPassed() {
    return millisLeft() == 0;
  }

  /** Brings the end forward to this many milliseconds from now. */
  public void shortenTo(long millis) {
    endNanos = System.nanoTime() + Math.min(millis, millisLeft()) * 1_000_000;
  }

  /** Sleeps, but not past the end; false if the end had come already. */
  public boolean pause(long millis) {
    long left = millisLeft();
    LockSupport.parkNanos(Math.min(millis, left) * 1_000_000);
    return left > 0;
  }

  /** Looks at the condition every few milliseconds; false if it does not hold by the end. */
  public boolean await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      if (!pause(POLL_MILLIS)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Runs work in another thread and gives up on it at the end. A read of {@code /proc} waits for
   * the target's mapping lock, and nothing interrupts it.
   */
  public <T> T run(Callable<T> work, String lateMessage) throws IOException {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "jpages-work");
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get(millisLeft(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | InterruptedException e) {
      throw new CannotMeasure(lateMessage, e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      throw new IllegalStateException(e.getCause());
    }
  }
}
