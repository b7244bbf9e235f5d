package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.linux.CannotMeasure;

/**
 * On Ctrl-C, gives an attach a second to finish. Files that vanish under the JVM would make it
 * print.
 */
final class ExitDelay implements AutoCloseable {
  private static final long FINISH_MILLIS = 1000;
  private static final long CLEAN_UP_MILLIS = 3000;

  private final Thread hook;
  private volatile boolean done;

  ExitDelay(Deadline attach) throws CannotMeasure {
    hook =
        new Thread() {
          @Override
          public void run() {
            attach.shortenTo(FINISH_MILLIS);
            Deadline.after(CLEAN_UP_MILLIS).await(() -> done);
          }
        };
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException e) {
      throw new CannotMeasure("jpages is exiting", e);
    }
  }

  @Override
  public void close() {
    done = true;
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      // The hook runs, and ends now.
    }
  }
}
