package dev.jpages.internal.cli.shared.target;

import dev.jpages.internal.sample.SampleOptions;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to measure.
 *
 * @param agent true to insist on the agent, false to forbid it, null to use it where that is safe
 */
public record Method(
    @Nullable Boolean agent, Sampling sampling, SampleOptions options, long timeoutMillis) {
  public static final long DEFAULT_TIMEOUT_MILLIS = 20_000;

  /** From outside, with the default evidence. */
  public static final Method OUTSIDE =
      new Method(false, Sampling.CLI, SampleOptions.DEFAULT, DEFAULT_TIMEOUT_MILLIS);

  /** Who reads the kernel's page tables. */
  public enum Sampling {
    AUTO,
    AGENT,
    CLI;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean needsAgent() {
    return sampling == Sampling.AGENT || Objects.equals(agent, true);
  }
}
