package dev.jpages.internal.sample;

import org.jspecify.annotations.Nullable;

/**
 * What to sample beyond the default.
 *
 * @param evidence null for the cheapest that answers exactly
 * @param census whether to count page flags and folios
 * @param buffers whether to list the largest buffers
 * @param files whether to list the largest mapped files
 */
public record SampleOptions(
    @Nullable Evidence evidence, boolean census, boolean buffers, boolean files) {
  public static final SampleOptions DEFAULT = new SampleOptions(null, false, false);
  public static final SampleOptions CENSUS = new SampleOptions(null, true, false);

  public SampleOptions(@Nullable Evidence evidence, boolean census, boolean buffers) {
    this(evidence, census, buffers, false);
  }
}
