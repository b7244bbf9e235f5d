package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.terminal.Console;
import java.util.concurrent.TimeUnit;

/** Says on standard error which run is under way. A terminal gets one line, which is redrawn. */
final class Progress implements AutoCloseable {
  private static final String CLEAR_LINE = "\r\033[K";

  private final boolean redraws = Console.isTerminal(2) && !"dumb".equals(System.getenv("TERM"));
  private final long startedAt = System.nanoTime();
  private final int total;
  private int done;

  Progress(int total) {
    this.total = total;
  }

  void begin(String run) {
    String line = "jpages: " + run;
    if (done > 0) {
      long nanosLeft = (System.nanoTime() - startedAt) / done * (total - done);
      line += ", about " + (TimeUnit.NANOSECONDS.toSeconds(nanosLeft) + 1) + " s to go";
    }
    System.err.print(redraws ? CLEAR_LINE + line : line + "\n");
    done++;
  }

  @Override
  public void close() {
    System.err.print(redraws ? CLEAR_LINE : "");
  }
}
