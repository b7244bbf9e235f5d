package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;

/** {@code --max-swapped} and {@code --min-resident}. */
final class SizeLimit implements Condition {
  private final boolean swapped;
  private final String option;
  private final AreaValue given;
  private final long limit;

  private SizeLimit(boolean swapped, String option, String text) {
    this.swapped = swapped;
    this.option = option;
    given = AreaValue.parse(option, text);
    limit = Amounts.bytes(given.value());
  }

  static SizeLimit maxSwapped(String text) {
    return new SizeLimit(true, "--max-swapped", text);
  }

  static SizeLimit minResident(String text) {
    return new SizeLimit(false, "--min-resident", text);
  }

  @Override
  public Verdict judge(Report report) {
    Long bytes = swapped ? given.swappedIn(report) : given.backedIn(report).residentBytes();
    if (bytes == null) {
      return new Verdict(
          Verdict.Outcome.UNKNOWN,
          given.asOption(option),
          given.reasonIn(report, swapped ? "swappedBytes" : "residentBytes"));
    }
    boolean holds = swapped ? bytes <= limit : bytes >= limit;
    return new Verdict(
        holds ? Verdict.Outcome.PASS : Verdict.Outcome.FAIL,
        given.asOption(option),
        given.area() + " has " + Sizes.text(bytes) + (swapped ? " swapped out" : " resident"));
  }
}
