package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ElfSymbols;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The GNU C library in a process.
 *
 * @param base its first mapping
 * @param variables its last mapping, which holds the variables that have an initial value
 */
record Glibc(Mapping base, Mapping variables) {
  private static final String OLD_PREFIX = "libc-";
  private static final int MAX_VERSION_LENGTH = 16;

  /** Null if the process has another C library. */
  static @Nullable Glibc find(List<Mapping> mappings) {
    Mapping base = null;
    Mapping last = null;
    for (Mapping mapping : mappings) {
      if (!mapping.shared() && (mapping.isNamed("libc.so.6") || versionInName(mapping) != null)) {
        base = mapping.offset() == 0 ? mapping : base;
        last = mapping;
      }
    }
    return base == null || last == null ? null : new Glibc(base, last);
  }

  /** Such as "2.36". Up to 2.33 it is in the file's name, and since then in a variable. */
  String version(ProcessMemory memory) throws IOException {
    String version = versionInName(base);
    if (version == null) {
      long variable = new ElfSymbols(memory, base.start()).address("__nptl_version");
      version = memory.string(variable, MAX_VERSION_LENGTH);
    }
    if (!isVersion(version)) {
      throw new CannotMeasure("libc.so.6 does not give its version");
    }
    return version;
  }

  private static @Nullable String versionInName(Mapping mapping) {
    String path = mapping.path();
    int name = path.lastIndexOf('/') + 1;
    if (!path.startsWith(OLD_PREFIX, name)) {
      return null;
    }
    int start = name + OLD_PREFIX.length();
    String version = path.substring(start, Math.max(start, path.indexOf(".so", start)));
    return isVersion(version) ? version : null;
  }

  private static boolean isVersion(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '.' && (c < '0' || c > '9')) {
        return false;
      }
    }
    return text.startsWith("2.") && text.length() <= MAX_VERSION_LENGTH;
  }
}
