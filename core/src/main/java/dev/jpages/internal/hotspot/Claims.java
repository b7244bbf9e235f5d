package dev.jpages.internal.hotspot;

import dev.jpages.internal.sample.Claim;
import java.util.List;

/** Marks a claim that may lack some of its area. */
final class Claims {
  private static final List<String> SIZES =
      List.of("reservedBytes", "committedBytes", "residentBytes", "swappedBytes", "hugeBytes");

  private Claims() {}

  static Claim atLeast(Claim claim, String reason) {
    Claim.Builder marked = claim.toBuilder();
    for (String field : SIZES) {
      marked.lowerBound(field, reason);
    }
    if (claim.count() != null) {
      marked.lowerBound("count", reason);
    }
    return marked.build();
  }
}
