package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.report.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses debugfs's {@code lru_gen}: cgroups, under each its nodes, under each their generations.
 */
final class Generations {
  static final String FILE = "/sys/kernel/debug/lru_gen";

  private Generations() {}

  static List<Placement.Generation> of(Lines lines, String cgroup, long pageSize)
      throws IOException {
    List<Placement.Generation> found = new ArrayList<>();
    boolean ours = false;
    long node = 0;
    for (String line; (line = lines.next()) != null; ) {
      if (line.startsWith("memcg")) {
        if (ours) {
          break;
        }
        ours = line.substring(Math.max(0, line.indexOf('/'))).equals(cgroup);
      } else if (ours) {
        // An "x" follows the size of a generation that is too old for its type.
        List<String> words = Fields.splitWords(line.replace('x', ' '));
        if (words.size() == 2 && words.get(0).equals("node")) {
          node = Readings.parse(words.get(1), FILE);
        } else if (words.size() == 4) {
          found.add(
              new Placement.Generation(
                  node,
                  Readings.parse(words.get(0), FILE),
                  Readings.parse(words.get(1), FILE),
                  pageSize * Readings.parse(words.get(2), FILE),
                  pageSize * Readings.parse(words.get(3), FILE)));
        }
      }
    }
    if (!ours) {
      throw new CannotMeasure(FILE + " does not list its cgroup");
    }
    return found;
  }
}
