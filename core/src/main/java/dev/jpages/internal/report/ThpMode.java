package dev.jpages.internal.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A word of {@code enabled}, of {@code shmem_enabled}, or of tmpfs's option {@code huge}. */
public enum ThpMode {
  ALWAYS,
  WITHIN_SIZE,
  MADVISE,
  /** Shared memory's word for {@link #MADVISE}. */
  ADVISE,
  NEVER,
  /** Shared memory only: never, whatever a mount or a folio size says. */
  DENY,
  /** Shared memory only: always, whatever a mount says. */
  FORCE,
  /** A folio size follows the host's mode. */
  INHERIT,
  /** Hidden, or a word of a later kernel. */
  UNKNOWN;

  /** Reports keep the kernel's word, so that one with a new word still opens. */
  public static ThpMode of(@Nullable String word) {
    for (ThpMode mode : values()) {
      if (mode.toString().equals(word)) {
        return mode;
      }
    }
    return UNKNOWN;
  }

  public boolean refuses() {
    return this == NEVER || this == DENY;
  }

  public boolean needsNoAdvice() {
    return this == ALWAYS || this == WITHIN_SIZE || this == FORCE;
  }

  /** The kernel's word. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
