package dev.jpages.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was seen, its cause, and the flag or command that fixes it.
 *
 * @param severity "problem", "warning" or "info"
 * @param area null for a finding about the host or the whole process
 * @param fix one step a line; a line that starts with "or " begins another alternative
 * @param alternatives the names of the fix's alternatives, in their order
 * @param cost what the fix costs on this JVM, where it costs something
 */
public record Finding(
    String id,
    String severity,
    @Nullable String area,
    String evidence,
    String cause,
    String fix,
    @Nullable List<String> alternatives,
    @Nullable String cost) {
  public static final String PROBLEM = "problem";
  public static final String WARNING = "warning";
  public static final String INFO = "info";

  /** A finding as the first release stored it. */
  public Finding(
      String id,
      String severity,
      @Nullable String area,
      String evidence,
      String cause,
      String fix) {
    this(id, severity, area, evidence, cause, fix, null, null);
  }
}
