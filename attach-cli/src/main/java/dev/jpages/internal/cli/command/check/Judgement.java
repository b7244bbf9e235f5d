package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Report;
import java.util.List;

/** The verdicts on one JVM. */
record Judgement(SeenJvm jvm, List<Verdict> verdicts) {
  static Judgement of(SeenJvm jvm, List<Condition> conditions) {
    Report report = jvm.report();
    if (report == null) {
      return new Judgement(jvm, List.of(Verdict.unmeasured(jvm.label() + ": " + jvm.account())));
    }
    return new Judgement(
        jvm, conditions.stream().map(condition -> condition.judge(report)).toList());
  }

  Verdict.Outcome outcome() {
    return Verdict.worst(verdicts);
  }

  /** The answer, a line for each condition, and the findings unless all is well. */
  void appendTo(StringBuilder out, Style style) {
    Report report = jvm.report();
    if (report != null) {
      ReportTable.appendHeadline(out, report, style);
      if (!jvm.account().isEmpty()) {
        style.labelled(out, "report", jvm.account());
      }
    }
    verdicts.forEach(verdict -> verdict.appendTo(out, style));
    if (report != null && outcome() != Verdict.Outcome.PASS) {
      FindingText.append(out, report.findings(), style);
    }
  }
}
