package dev.jpages.internal.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorting for code that runs in the target. The JDK's own sort of objects reads the property {@code
 * java.util.Arrays.useLegacyMergeSort} once and for good, and the application may have yet to set
 * it.
 */
public final class Sorted {
  private Sorted() {}

  /** A new list in this order, in which equal items keep theirs. */
  public static <T> List<T> by(Collection<? extends T> items, Comparator<? super T> order) {
    Map<T, List<T>> groups = new TreeMap<>(order);
    for (T item : items) {
      List<T> equals = groups.get(item);
      if (equals == null) {
        equals = new ArrayList<>(1);
        groups.put(item, equals);
      }
      equals.add(item);
    }
    List<T> sorted = new ArrayList<>(items.size());
    for (List<T> equals : groups.values()) {
      sorted.addAll(equals);
    }
    return sorted;
  }
}
