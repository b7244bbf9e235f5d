package dev.jpages.internal.cli.command.diff;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.jpages.internal.report.JsonWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What somebody chose, in a JVM or on a host, as flat names and values. */
final class Settings {
  // Fields that move by themselves, or that name one process or what it has at hand.
  private static final Set<String> STATE =
      Set.of(
          "unknown",
          "counters",
          "freeBlocks",
          "pagesCollapsed",
          "fullScans",
          "free",
          "reserved",
          "surplus",
          "mapCount",
          "generations",
          "file",
          "memoryPolicy",
          "pid",
          "givenFlags",
          "missingPrograms",
          "missingCapabilities");
  // Every other field that counts bytes says how much is in use.
  private static final Set<String> CHOSEN_BYTES =
      Set.of("limitBytes", "totalBytes", "swapTotalBytes", "LargePageSizeInBytes");
  // The field that tells the entries of a list apart.
  private static final List<String> KEYS = List.of("bytes", "pageSize", "node", "path");

  private Settings() {}

  static Map<String, String> of(Record part) {
    Map<String, String> settings = new TreeMap<>();
    try {
      flatten("", new ObjectMapper().readTree(JsonWriter.compact(part)), settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return settings;
  }

  private static boolean isState(String field) {
    return STATE.contains(field) || (field.endsWith("Bytes") && !CHOSEN_BYTES.contains(field));
  }

  private static void flatten(String path, JsonNode node, Map<String, String> into) {
    if (node.isObject()) {
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        boolean isKey = path.endsWith("]") && KEYS.contains(field.getKey());
        if (!isState(field.getKey()) && !isKey) {
          flatten((path.isEmpty() ? "" : path + ".") + field.getKey(), field.getValue(), into);
        }
      }
    } else if (node.isArray() && (node.isEmpty() || node.get(0).isObject())) {
      for (int i = 0; i < node.size(); i++) {
        JsonNode entry = node.get(i);
        String key =
            KEYS.stream()
                .filter(entry::has)
                .map(field -> entry.get(field).asText())
                .findFirst()
                .orElse(Integer.toString(i));
        flatten(path + "[" + key + "]", entry, into);
      }

    } else if (!node.isNull()) {
      into.put(path, node.isArray() ? node.toString() : node.asText());
    }
  }
}
