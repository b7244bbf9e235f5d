package dev.jpages.internal.cli.command.collapse;

import dev.jpages.internal.cli.shared.terminal.Console;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Tells on standard error how far a collapse is: once a second, and at its end. */
final class Progress implements Consumer<Integer> {
  private final int total;
  private long lastNanos = System.nanoTime();

  Progress(int total) {
    this.total = total;
  }

  @Override
  public void accept(Integer done) {
    if (done == total || System.nanoTime() - lastNanos > TimeUnit.SECONDS.toNanos(1)) {
      lastNanos = System.nanoTime();
      Console.notice(done + " of " + total + " blocks (" + 100L * done / total + "%)");
    }
  }
}
