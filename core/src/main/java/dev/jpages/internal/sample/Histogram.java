package dev.jpages.internal.sample;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sums by key. Neighbouring pages mostly have the same key, so the map is touched only when it
 * changes.
 */
final class Histogram {
  private final Map<Long, long[]> sums = new HashMap<>();
  private long key;
  private long[] current = {0};

  Histogram() {
    sums.put(key, current);
  }

  void add(long newKey, long amount) {
    if (newKey != key) {
      key = newKey;
      long[] known = sums.get(key);
      if (known == null) {
        known = new long[1];
        sums.put(key, known);
      }
      current = known;
    }
    current[0] += amount;
  }

  /** The sums that are not zero, in the order of their keys. */
  Map<Long, Long> sorted() {
    Map<Long, Long> sorted = new TreeMap<>();
    for (Map.Entry<Long, long[]> sum : sums.entrySet()) {
      if (sum.getValue()[0] != 0) {
        sorted.put(sum.getKey(), sum.getValue()[0]);
      }
    }
    return sorted;
  }

  /** As a report has them; the negative key is "unknown". */
  Map<String, Long> named() {
    Map<String, Long> named = new LinkedHashMap<>();
    for (Map.Entry<Long, Long> sum : sorted().entrySet()) {
      named.put(sum.getKey() < 0 ? "unknown" : sum.getKey().toString(), sum.getValue());
    }
    return named;
  }
}
