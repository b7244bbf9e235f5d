package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.cli.shared.options.Choices;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The values of {@code --format}. */
public enum Format {
  TABLE(".txt"),
  JSON(".json"),
  HTML(".html", ".htm"),
  PROMETHEUS(".prom");

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> endings;

  Format(String... endings) {
    this.endings = List.of(endings);
  }

  /**
   * The format that {@code --format} names, or else the ending of {@code --out}, or else the first
   * of those allowed.
   */
  public static Format choose(@Nullable String named, @Nullable String out, Format... allowed) {
    if (named != null) {
      return Choices.pick("--format", named, List.of(allowed));
    }
    String file = out == null ? "" : out.toLowerCase(Locale.ROOT);
    for (Format format : allowed) {
      for (String ending : format.endings) {
        if (file.endsWith(ending)) {
          return format;
        }
      }
    }
    return allowed[0];
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
