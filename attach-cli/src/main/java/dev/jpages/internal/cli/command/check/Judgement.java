package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.ReportTable;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The verdicts on one report, or the reason why there is no report. */
record Judgement(@Nullable Report report, List<Verdict> verdicts) {
  static Judgement of(Report report, List<Condition> conditions) {
    return new Judgement(
        report, conditions.stream().map(condition -> condition.judge(report)).toList());
  }

  static Judgement unmeasured(IOException failure) {
    return new Judgement(
        null,
        List.of(
            new Verdict(
                Verdict.Outcome.UNKNOWN, "the JVM is measured", CannotMeasure.reason(failure))));
  }

  Judgement and(Verdict verdict) {
    return new Judgement(report, Stream.concat(verdicts.stream(), Stream.of(verdict)).toList());
  }

  Verdict.Outcome outcome() {
    return Verdict.worst(verdicts);
  }

  /** The answer, a line for each condition, and the findings unless all is well. */
  String text(Style style) {
    StringBuilder out = new StringBuilder();
    if (report != null) {
      ReportTable.appendHeadline(out, report, style);
    }
    for (Verdict verdict : verdicts) {
      String word = verdict.outcome().name();
      style.wrap(
          out,
          style.paint(verdict.outcome() == Verdict.Outcome.PASS ? Style.BOLD : Style.RED, word)
              + " ".repeat(9 - word.length()),
          9,
          verdict.condition() + ": " + verdict.seen());
    }
    if (report != null && outcome() != Verdict.Outcome.PASS) {
      FindingText.append(out, report.findings(), style);
    }
    return out.toString();
  }
}
