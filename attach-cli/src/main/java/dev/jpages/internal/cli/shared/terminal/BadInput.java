package dev.jpages.internal.cli.shared.terminal;

import java.util.List;

/** Wrong usage, or a file that cannot be read or written: exit code 2. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String[] details;

  /** The line names the cause and the next step; details, such as candidates, follow it. */
  public BadInput(String line, String... details) {
    super(line);
    this.details = details.clone();
  }

  public String line() {
    return String.valueOf(getMessage());
  }

  public List<String> details() {
    return List.of(details);
  }
}
