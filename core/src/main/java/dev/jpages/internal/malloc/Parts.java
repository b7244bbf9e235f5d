package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.sample.Claim;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The parts of the native area that have been found so far. */
final class Parts {
  private final Map<String, RangeSet> byName = new LinkedHashMap<>();
  private final List<String> shortfalls = new ArrayList<>();
  private RangeSet unexplained;

  Parts(RangeSet unexplained) {
    this.unexplained = unexplained;
  }

  /** The anonymous memory that no area or part accounts for yet. */
  RangeSet unexplained() {
    return unexplained;
  }

  /** Accounts for the ranges of a part that is not whole yet. */
  void setAside(RangeSet ranges) {
    unexplained = unexplained.minus(ranges);
  }

  void add(String name, Found found) {
    byName.put(name, found.ranges());
    setAside(found.ranges());
    if (found.shortfall() != null) {
      miss(name, found.shortfall());
    }
  }

  void miss(String what, String reason) {
    shortfalls.add(what + ": " + reason);
  }

  void addTo(Claim.Builder claim) {
    claim.parts(byName);
    if (!shortfalls.isEmpty()) {
      claim.lowerBound("parts", String.join("; ", shortfalls));
    }
  }
}
