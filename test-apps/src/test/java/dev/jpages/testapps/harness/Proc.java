package dev.jpages.testapps.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tests' own view of {@code /proc}, which shares no code with the product. */
public final class Proc {
  /** One entry of smaps, with its sizes in bytes. */
  public record Vma(long start, long end, String header, Map<String, Long> bytes) {
    public long get(String... fields) {
      return Stream.of(fields).mapToLong(field -> bytes.getOrDefault(field, 0L)).sum();
    }

    public long resident() {
      return get("Rss", "Private_Hugetlb", "Shared_Hugetlb");
    }

    public long huge() {
      return get(
          "AnonHugePages", "ShmemPmdMapped", "FilePmdMapped", "Private_Hugetlb", "Shared_Hugetlb");
    }
  }

  private Proc() {}

  public static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(long pid, String name) {
    return read(Path.of("/proc/" + pid, name));
  }

  /** The names in a directory, sorted; none if it is missing. */
  public static List<String> list(Path directory) {
    String[] names = directory.toFile().list();
    return names == null ? List.of() : Stream.of(names).sorted().toList();
  }

  public static List<String> list(long pid, String name) {
    return list(Path.of("/proc/" + pid, name));
  }

  public static String status(long pid, String field) {
    return read(pid, "status")
        .lines()
        .filter(line -> line.startsWith(field + ":"))
        .findFirst()
        .orElseThrow()
        .substring(field.length() + 1)
        .strip();
  }

  public static long statusBytes(long pid, String field) {
    return Long.parseLong(status(pid, field).replace(" kB", "")) << 10;
  }

  public static List<String> threadNames(long pid) {
    List<String> names = new ArrayList<>();
    for (String task : list(pid, "task")) {
      try {
        names.add(read(pid, "task/" + task + "/comm").strip());
      } catch (UncheckedIOException ended) {
        // The thread has ended since it was listed.
      }
    }
    return names;
  }

  /** What each open descriptor leads to. */
  public static List<String> openFiles(long pid) {
    List<String> files = new ArrayList<>();
    for (String descriptor : list(pid, "fd")) {
      try {
        files.add(Files.readSymbolicLink(Path.of("/proc/" + pid, "fd", descriptor)).toString());
      } catch (IOException closed) {
        // It was closed since it was listed.
      }
    }
    return files;
  }

  public static List<Vma> smaps(long pid) {
    return parseSmaps(read(pid, "smaps"));
  }

  public static List<Vma> parseSmaps(String text) {
    List<Vma> all = new ArrayList<>();
    for (String line : text.split("\n", 0)) {
      String[] words = line.split("\\s+", 3);
      if (!words[0].endsWith(":")) {
        String[] ends = words[0].split("-", 2);
        all.add(
            new Vma(
                Long.parseUnsignedLong(ends[0], 16),
                Long.parseUnsignedLong(ends[1], 16),
                line,
                new HashMap<>()));
      } else if (line.endsWith(" kB")) {
        all.get(all.size() - 1)
            .bytes()
            .put(words[0].replace(":", ""), Long.parseLong(words[1]) * 1024);
      }
    }
    return all;
  }
}
