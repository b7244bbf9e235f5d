package dev.jpages.internal.cli.shared.saved;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** An even selection from any number of reports, which also holds the newest of each pid. */
final class Spread {
  static final int MOST = 2000;

  private final SortedMap<Long, Unread> even = new TreeMap<>();
  private final Map<String, Map.Entry<Long, Unread>> newestByPid = new HashMap<>();
  private long count;
  private long stride = 1;

  /** Call it with the oldest first. */
  void add(Unread report) {
    newestByPid.put(report.pid(), Map.entry(count, report));
    if (count % stride == 0) {
      even.put(count, report);
    }
    if (even.size() > MOST) {
      stride *= 2;
      even.keySet().removeIf(index -> index % stride != 0);
    }
    count++;
  }

  /** How many were added. */
  long count() {
    return count;
  }

  /** In the order in which they were added. */
  List<Unread> chosen() {
    SortedMap<Long, Unread> chosen = new TreeMap<>(even);
    newestByPid.values().forEach(newest -> chosen.put(newest.getKey(), newest.getValue()));
    return List.copyOf(chosen.values());
  }
}
