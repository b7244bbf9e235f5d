package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.text.Sorted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the values of one record, and keeps the reason for each that cannot be had. */
final class Readings {
  final Map<String, String> unknown = new LinkedHashMap<>();
  private final SystemRoot root;

  Readings(SystemRoot root) {
    this.root = root;
  }

  @Nullable String text(String field, String path) {
    try {
      return root.read(path);
    } catch (IOException e) {
      failed(field, e);
      return null;
    }
  }

  @Nullable Long number(String field, String path) {
    try {
      return number(root, path);
    } catch (IOException e) {
      failed(field, e);
      return null;
    }
  }

  /** The chosen word of a file such as "always [madvise] never". */
  @Nullable String mode(String field, String path) {
    String text = text(field, path);
    String mode = chosen(text);
    if (text != null && mode == null) {
      unknown.put(field, path + " marks no mode as chosen");
    }
    return mode;
  }

  void failed(String field, IOException failure) {
    unknown.put(field, CannotMeasure.reason(failure));
  }

  static @Nullable String chosen(@Nullable String text) {
    if (text == null) {
      return null;
    }
    int open = text.indexOf('[');
    int close = text.indexOf(']', open + 1);
    return open < 0 || close < 0 ? null : text.substring(open + 1, close);
  }

  static long number(SystemRoot root, String path) throws IOException {
    return parse(root.read(path), path);
  }

  static long parse(String text, String file) throws CannotMeasure {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new CannotMeasure(file + " has other text where a number belongs", e);
    }
  }

  /** The sizes in bytes of a directory's entries named like {@code hugepages-2048kB}, ascending. */
  static List<Long> sizesIn(SystemRoot root, String directory) throws CannotMeasure {
    List<Long> sizes = new ArrayList<>();
    for (String name : root.list(directory)) {
      if (name.startsWith("hugepages-") && name.endsWith("kB")) {
        sizes.add(
            1024 * parse(name.substring("hugepages-".length(), name.length() - 2), directory));
      }
    }
    return Sorted.by(sizes, Comparator.naturalOrder());
  }
}
