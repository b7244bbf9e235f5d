package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a check has to say.
 *
 * @param jvms every JVM that was seen, judged or not
 * @param overall the verdicts that are about no single JVM
 */
record Result(List<SeenJvm> jvms, List<Judgement> judged, List<Verdict> overall) {
  static Result of(List<SeenJvm> jvms, JvmChoice choice, List<Condition> conditions) {
    try {
      List<Judgement> judged =
          choice.among(jvms).stream().map(jvm -> Judgement.of(jvm, conditions)).toList();
      return new Result(jvms, judged, List.of());
    } catch (CannotMeasure e) {
      return unmeasured(jvms, CannotMeasure.reason(e));
    }
  }

  static Result unmeasured(List<SeenJvm> jvms, String reason) {
    return new Result(jvms, List.of(), List.of(Verdict.unmeasured(reason)));
  }

  Result and(Verdict verdict) {
    return new Result(jvms, judged, Stream.concat(overall.stream(), Stream.of(verdict)).toList());
  }

  /** Where several JVMs are judged, each condition names its JVM. */
  List<Verdict> verdicts() {
    List<Verdict> all = new ArrayList<>();
    for (Judgement judgement : judged) {
      String suffix = judged.size() == 1 ? "" : " (" + judgement.jvm().label() + ")";
      for (Verdict verdict : judgement.verdicts()) {
        all.add(new Verdict(verdict.outcome(), verdict.condition() + suffix, verdict.seen()));
      }
    }
    all.addAll(overall);
    return all;
  }

  Verdict.Outcome outcome() {
    return Verdict.worst(verdicts());
  }

  /** Whether all that there is to tell is why nothing was measured. */
  boolean isOneExcuse() {
    return jvms.size() <= 1
        && jvms.stream().allMatch(jvm -> jvm.report() == null)
        && verdicts().size() == 1;
  }

  String text(Style style) {
    StringBuilder out = new StringBuilder();
    for (Judgement judgement : judged) {
      out.append(out.isEmpty() ? "" : "\n");
      judgement.appendTo(out, style);
    }
    overall.forEach(verdict -> verdict.appendTo(out, style));
    if (jvms.size() > 1 || jvms.size() > judged.size()) {
      appendJvms(out.append('\n'), style);
    }
    return out.toString();
  }

  private void appendJvms(StringBuilder out, Style style) {
    Grid grid = new Grid("rlrll").row("PID", "JVM", "HUGE", "JUDGED", "REPORT");
    for (SeenJvm jvm : jvms) {
      Share share = jvm.report() == null ? null : jvm.report().heap().hugeShare();
      grid.row(
          Long.toString(jvm.pid()),
          jvm.name(),
          share == null ? Wording.UNKNOWN : share.text(),
          outcomeOf(jvm),
          jvm.account());
    }
    grid.appendTo(out, style);
    if (jvms.size() > judged.size()) {
      style.wrap(out, "", 0, "--jvm NAME and --all-jvms choose which JVMs are judged.");
    }
  }

  private String outcomeOf(SeenJvm jvm) {
    return judged.stream()
        .filter(judgement -> judgement.jvm().equals(jvm))
        .map(judgement -> "yes: " + judgement.outcome())
        .findFirst()
        .orElse("not judged");
  }
}
