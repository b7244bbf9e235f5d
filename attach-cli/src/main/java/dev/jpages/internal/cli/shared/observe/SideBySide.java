package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.cli.shared.libc.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Looks at many processes so that a hung one holds up no other. A read of {@code /proc} waits for
 * the process's mapping lock, and nothing interrupts it.
 */
public final class SideBySide {
  /** A look that takes longer goes on beside the next one. */
  private static final long HEAD_START_MILLIS = 20;

  private SideBySide() {}

  /**
   * The results that are not null, in the order of the items.
   *
   * @param patienceMillis how long to wait, once the last look has begun
   * @param ifLate gives the result of a look that has not ended by then
   */
  public static <T, R> List<R> map(
      List<T> items,
      Function<T, @Nullable R> look,
      long patienceMillis,
      Function<T, @Nullable R> ifLate) {
    ExecutorService threads = Executors.newCachedThreadPool(SideBySide::daemon);
    List<Future<@Nullable R>> looks = new ArrayList<>();
    for (T item : items) {
      Future<@Nullable R> started = threads.submit(() -> look.apply(item));
      looks.add(started);
      await(started, HEAD_START_MILLIS);
    }
    threads.shutdown();
    Deadline deadline = Deadline.after(patienceMillis);
    List<R> results = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      R result = await(looks.get(i), deadline.millisLeft());
      if (result == null) {
        result = looks.get(i).isDone() ? await(looks.get(i), 0) : ifLate.apply(items.get(i));
      }
      if (result != null) {
        results.add(result);
      }
    }
    return results;
  }

  /** Null also if the look has not ended in time. */
  private static <R> @Nullable R await(Future<@Nullable R> look, long millis) {
    try {
      return look.get(millis, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "jpages-look");
    thread.setDaemon(true);
    return thread;
  }
}
