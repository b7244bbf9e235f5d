package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The list of rules. */
public final class Diagnosis {
  private static final List<Function<Report, List<Finding>>> RULES = List.of();

  private Diagnosis() {}

  public static List<Finding> of(Report report) {
    List<Finding> findings = new ArrayList<>();
    for (Function<Report, List<Finding>> rule : RULES) {
      findings.addAll(rule.apply(report));
    }
    return findings;
  }
}
