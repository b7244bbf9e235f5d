package dev.jpages.internal.cli.shared.launch;

import java.util.concurrent.TimeUnit;

/** How often a running JVM is sampled: a young one often, and an old one each second. */
enum Cadence {
  /** It should stop at the gate, so these samples count only if it is killed. */
  HELD_AT_EXIT(250, 10),
  /** The last of these samples is all that will be known of it. */
  NOT_HELD(20, 2);

  private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int PAUSES_PER_AGE = 10;

  private final long shortestPauseNanos;
  private final int pausePerCost;

  Cadence(long shortestPauseMillis, int pausePerCost) {
    shortestPauseNanos = TimeUnit.MILLISECONDS.toNanos(shortestPauseMillis);
    this.pausePerCost = pausePerCost;
  }

  /** The pause after a sample that took this long. */
  long pauseNanos(long ageNanos, long costNanos) {
    long byAge = Math.min(LONGEST_PAUSE_NANOS, ageNanos / PAUSES_PER_AGE);
    return Math.max(shortestPauseNanos, Math.max(byAge, pausePerCost * costNanos));
  }
}
