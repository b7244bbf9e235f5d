package dev.jpages.internal.report;

import org.jspecify.annotations.Nullable;

/**
 * What was seen, its cause, and the flag or command that fixes it.
 *
 * @param severity "problem", "warning" or "info"
 * @param area null for a finding about the host or the whole process
 * @param fix one step a line
 */
public record Finding(
    String id, String severity, @Nullable String area, String evidence, String cause, String fix) {
  public static final String PROBLEM = "problem";
  public static final String WARNING = "warning";
  public static final String INFO = "info";
}
