package dev.jpages.internal.sample;

import org.jspecify.annotations.Nullable;

/**
 * What to sample beyond the default.
 *
 * @param evidence null for the cheapest that answers exactly
 * @param census whether to count page flags and folios
 * @param buffers whether to list the largest buffers
 */
public record SampleOptions(@Nullable Evidence evidence, boolean census, boolean buffers) {
  public static final SampleOptions DEFAULT = new SampleOptions(null, false, false);
  public static final SampleOptions CENSUS = new SampleOptions(null, true, false);
}
