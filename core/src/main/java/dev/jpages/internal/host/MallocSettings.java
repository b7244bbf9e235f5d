package dev.jpages.internal.host;

import dev.jpages.internal.text.NumberList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Takes the allocator's numbers from an environment. The rest may hold secrets and is dropped. */
final class MallocSettings {
  private static final String GLIBC = "GLIBC_TUNABLES";
  private static final String JEMALLOC = "MALLOC_CONF";
  private static final List<String> NUMBERS =
      List.of(
          "glibc.malloc.hugetlb",
          "glibc.malloc.top_pad",
          "glibc.malloc.mmap_threshold",
          "glibc.malloc.arena_max",
          "MALLOC_ARENA_MAX");

  private MallocSettings() {}

  /** A variable that holds a list of settings is there as 1, and so is jemalloc's thp:always. */
  static Map<String, Long> in(String environ) {
    Map<String, Long> settings = new TreeMap<>();
    boolean inTunables = false;
    for (String entry : NumberList.split(environ, '\0')) {
      // glibc before 2.39 ends each tunable with a NUL, in the environment itself.
      inTunables = entry.startsWith(GLIBC + "=") || (inTunables && entry.startsWith("glibc."));
      if (inTunables) {
        settings.put(GLIBC, 1L);
        for (String tunable : NumberList.split(entry.replace(GLIBC + "=", ""), ':')) {
          addNumber(tunable, settings);
        }
      } else if (entry.startsWith(JEMALLOC + "=")) {
        settings.put(JEMALLOC, 1L);
        if (NumberList.split(entry.replace('=', ','), ',').contains("thp:always")) {
          settings.put("thp:always", 1L);
        }
      } else if (entry.startsWith("MALLOC_")) {
        addNumber(entry, settings);
      }
    }
    return settings;
  }

  private static void addNumber(String assignment, Map<String, Long> settings) {
    int sign = assignment.indexOf('=');
    String name = assignment.substring(0, Math.max(0, sign));
    if (NUMBERS.contains(name)) {
      try {
        settings.put(name, Long.decode(assignment.substring(sign + 1)));
      } catch (NumberFormatException e) {
        // glibc ignores such a value too.
      }
    }
  }
}
