package dev.jpages.internal.report;

import org.jspecify.annotations.Nullable;

/** Memory of which the resident and huge bytes were sampled. */
public interface Backed {
  @Nullable Long residentBytes();

  @Nullable Long hugeBytes();

  /** Set where {@link #hugeBytes} is null because the evidence gives bounds only. */
  @Nullable Bounds hugeBytesBounds();

  /** The huge bytes as bounds, which are equal if they are exact; null if nothing is known. */
  default @Nullable Bounds huge() {
    Long exact = hugeBytes();
    return exact == null ? hugeBytesBounds() : new Bounds(exact, exact);
  }

  /** The huge share; null if it is unknown or nothing is resident. */
  default @Nullable Share hugeShare() {
    Bounds huge = huge();
    Long resident = residentBytes();
    return huge == null || resident == null || resident == 0
        ? null
        : new Share((double) huge.min() / resident, (double) huge.max() / resident);
  }
}
