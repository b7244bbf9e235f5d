package dev.jpages.internal.sample;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.report.Area;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts pages by {@link FlagWord}. A page that is never added is absent. */
final class FlagCounts {
  private final Histogram words = new Histogram();
  private final long total;

  FlagCounts(long total) {
    this.total = total;
  }

  void add(long word, long pages) {
    words.add(word, pages);
  }

  void add(long[] entries, long[] kpageflags, int count, boolean maySwap) {
    for (int i = 0, next; i < count; i = next) {
      next = i + 1;
      // Present pages differ in their frames alone, mostly.
      while (next < count
          && kpageflags[next] == kpageflags[i]
          && (entries[i] < 0
              ? (entries[next] ^ entries[i]) >>> 55 == 0
              : entries[next] == entries[i])) {
        next++;
      }
      add(FlagWord.of(entries[i], kpageflags[i], maySwap), next - i);
    }
  }

  Map<String, Area.FlagCount> of(List<String> names) {
    Map<Long, Long> sums = words.sorted();
    Map<String, Area.FlagCount> counts = new LinkedHashMap<>();
    for (String name : names) {
      long mask = FlagWord.mask(name);
      long set = 0;
      long available = 0;
      for (Map.Entry<Long, Long> sum : sums.entrySet()) {
        set += (sum.getKey() & mask) != 0 ? sum.getValue() : 0;
        available += FlagWord.tells(sum.getKey(), mask) ? sum.getValue() : 0;
      }
      counts.put(
          name, new Area.FlagCount(set, FlagWord.isKernelFlag(mask) ? available : total, total));
    }
    return counts;
  }
}
