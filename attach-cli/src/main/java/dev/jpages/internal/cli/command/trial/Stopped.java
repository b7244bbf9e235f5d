package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.report.Finding;
import java.util.List;

/** A trial cannot go on. */
final class Stopped extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<Finding> findings;
  private final transient List<String> lastLines;

  /**
   * Says why.
   *
   * @param findings why a heap did not get its pages
   * @param lastLines the end of a failed run's output
   */
  Stopped(String reason, List<Finding> findings, List<String> lastLines) {
    super(reason);
    this.findings = findings;
    this.lastLines = lastLines;
  }

  Stopped(String reason) {
    this(reason, List.of(), List.of());
  }

  String reason() {
    return String.valueOf(getMessage());
  }

  List<Finding> findings() {
    return findings;
  }

  List<String> lastLines() {
    return lastLines;
  }
}
