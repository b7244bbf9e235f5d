package dev.jpages.internal.cli.shared.format;

import java.util.Locale;

/** The values of {@code --format}. */
public enum Format {
  TABLE,
  JSON,
  HTML,
  PROMETHEUS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
