package dev.jpages.internal.sample;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Runs work in this thread and in a second one at once. Never use it inside a target. */
final class TwoThreads {
  /** Takes pieces from a shared supply until none is left. */
  interface Work {
    void run() throws IOException;
  }

  private TwoThreads() {}

  static void run(Work work) throws IOException {
    FutureTask<Boolean> second =
        new FutureTask<>(
            () -> {
              work.run();
              return true;
            });
    new Thread(second, "jpages-census").start();
    try {
      work.run();
      second.get();
    } catch (ExecutionException e) {
      throw new CannotMeasure(CannotMeasure.reason(Objects.requireNonNullElse(e.getCause(), e)), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CannotMeasure("the census was interrupted", e);
    }
  }
}
