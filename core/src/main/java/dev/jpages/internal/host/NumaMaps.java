package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A process's bytes by node, from {@code numa_maps}. */
final class NumaMaps {
  private static final String PAGE_SIZE = "kernelpagesize_kB=";

  final Map<String, Long> all = new TreeMap<>();
  final Map<String, Long> heap = new TreeMap<>();
  @Nullable String policy;

  /** Reads the file; {@code heapMappings} holds the start of each mapping of the heap. */
  NumaMaps(Lines lines, RangeSet heapMappings) throws IOException {
    long largest = -1;
    for (String line; (line = lines.next()) != null; ) {
      // The kernel escapes spaces and "=" in a file's name, so no name can pass for a count.
      List<String> words = NumberList.split(line, ' ');
      if (words.size() < 2) {
        continue;
      }
      boolean inHeap = heapMappings.contains(address(words.get(0)));
      long bytes = count(words, inHeap);
      if ((inHeap || heapMappings.isEmpty()) && bytes > largest) {
        largest = bytes;
        // "prefer (many):0-1" and "weighted interleave:0-1" are two words.
        policy =
            words.size() > 2
                    && (words.get(2).startsWith("(many)") || words.get(1).equals("weighted"))
                ? words.get(1) + " " + words.get(2)
                : words.get(1);
      }
    }
  }

  private long count(List<String> words, boolean inHeap) throws CannotMeasure {
    String last = words.get(words.size() - 1);
    if (!last.startsWith(PAGE_SIZE)) {
      return 0;
    }
    long pageSize = 1024 * Readings.parse(last.substring(PAGE_SIZE.length()), "numa_maps");
    long sum = 0;
    for (String word : words) {
      int equals = word.indexOf('=');
      if (word.startsWith("N") && equals > 1) {
        String node = word.substring(1, equals);
        long bytes = pageSize * Readings.parse(word.substring(equals + 1), "numa_maps");
        all.put(node, all.getOrDefault(node, 0L) + bytes);
        if (inHeap) {
          heap.put(node, heap.getOrDefault(node, 0L) + bytes);
        }
        sum += bytes;
      }
    }
    return sum;
  }

  private static long address(String hex) throws CannotMeasure {
    try {
      return Long.parseUnsignedLong(hex, 16);
    } catch (NumberFormatException e) {
      throw new CannotMeasure("numa_maps has a line that starts with no address", e);
    }
  }
}
