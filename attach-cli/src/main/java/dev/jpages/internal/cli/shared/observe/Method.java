package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.sample.SampleOptions;
import java.util.Locale;

/** How to measure. */
public record Method(AgentUse agent, Sampling sampling, SampleOptions options, long timeoutMillis) {
  public static final long DEFAULT_TIMEOUT_MILLIS = 20_000;

  /** From outside, with the default evidence. */
  public static final Method OUTSIDE =
      new Method(AgentUse.NEVER, Sampling.CLI, SampleOptions.DEFAULT, DEFAULT_TIMEOUT_MILLIS);

  /** Whether the agent takes part. */
  public enum AgentUse {
    REQUIRED,
    WHERE_SAFE,
    NEVER
  }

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
    return sampling == Sampling.AGENT || agent == AgentUse.REQUIRED;
  }
}
