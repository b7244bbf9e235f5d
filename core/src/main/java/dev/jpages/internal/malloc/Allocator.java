package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.Mapping;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What serves malloc in a process. */
enum Allocator {
  JEMALLOC("/libjemalloc"),
  TCMALLOC("/libtcmalloc"),
  MIMALLOC("/libmimalloc"),
  // After the ones that can be preloaded over it.
  MUSL("/ld-musl-", "-musl/libc.so"),
  GLIBC,
  OTHER;

  // A JVM mallocs more than this while it starts.
  private static final long SERVING_BYTES = 1 << 20;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> libraryNames;

  Allocator(String... libraryNames) {
    this.libraryNames = List.of(libraryNames);
  }

  /**
   * A mapped library proves nothing, because a JNI library may bring an allocator for itself alone.
   * What tells is whether glibc's arenas are in use.
   *
   * @param glibcBytes what those hold; null if they cannot be read
   */
  static @Nullable Allocator of(
      List<Mapping> mappings, boolean hasGlibc, @Nullable Long glibcBytes) {
    if (glibcBytes != null && glibcBytes >= SERVING_BYTES) {
      return GLIBC;
    }
    for (Allocator allocator : values()) {
      if (allocator.isMapped(mappings)) {
        return hasGlibc && glibcBytes == null ? null : allocator;
      }
    }
    return hasGlibc && (glibcBytes == null || glibcBytes > 0) ? GLIBC : OTHER;
  }

  private boolean isMapped(List<Mapping> mappings) {
    for (String name : libraryNames) {
      for (Mapping mapping : mappings) {
        if (mapping.path().contains(name)) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
