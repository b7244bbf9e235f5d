package dev.jpages.internal.cli.shared.options;

import java.util.List;

/**
 * A command that knows its most common lines by sight. picocli takes longer to build its model than
 * a report takes, so that is left for the other lines, the errors and the help. {@code
 * ShortcutTest} holds each shortcut against picocli.
 */
public interface Shortcut {
  /**
   * Sets the options as picocli would, if this is such a line.
   *
   * @return false if it is not; this instance is then of no further use
   */
  boolean readCommonLine(List<String> arguments);
}
