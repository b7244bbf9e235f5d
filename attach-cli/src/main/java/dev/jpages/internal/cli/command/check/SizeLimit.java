package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;

/** {@code --max-swapped} and {@code --min-resident}. */
final class SizeLimit implements Condition {
  // A bare number from here on was hardly meant as MiB.
  private static final long PLAUSIBLE_BYTES = 1 << 20;

  private final boolean swapped;
  private final String option;
  private final AreaValue given;
  private final long limit;

  private SizeLimit(boolean swapped, String option, String text) {
    this.swapped = swapped;
    this.option = option;
    given = AreaValue.parse(option, text);
    limit = Amounts.bytes(given.value());
    if (limit > 0 && limit < PLAUSIBLE_BYTES && Amounts.lacksUnit(given.value())) {
      Console.notice(
          "%s has no unit, so it means %d bytes; write %sm for MiB"
              .formatted(given.asOption(option), limit, given.value()));
    }
  }

  static SizeLimit maxSwapped(String text) {
    return new SizeLimit(true, "--max-swapped", text);
  }

  static SizeLimit minResident(String text) {
    return new SizeLimit(false, "--min-resident", text);
  }

  @Override
  public boolean isAboutBuffers() {
    return given.isBuffers();
  }

  @Override
  public Verdict judge(Report report) {
    String field = swapped ? "swappedBytes" : "residentBytes";
    Long bytes = swapped ? given.swappedIn(report) : given.backedIn(report).residentBytes();
    if (bytes == null) {
      return verdict(Verdict.Outcome.UNKNOWN, given.reasonIn(report, field));
    }
    String incomplete = given.lowerBoundIn(report, field);
    String seen =
        given.area()
            + (incomplete == null ? " has " : " has at least ")
            + Sizes.text(bytes)
            + (swapped ? " swapped out" : " resident");
    boolean holds = swapped ? bytes <= limit : bytes >= limit;
    boolean surelyFails = swapped && !holds;
    if (incomplete != null && !surelyFails) {
      return verdict(Verdict.Outcome.UNKNOWN, seen + ": " + incomplete);
    }
    return verdict(holds ? Verdict.Outcome.PASS : Verdict.Outcome.FAIL, seen);
  }

  private Verdict verdict(Verdict.Outcome outcome, String seen) {
    return new Verdict(outcome, given.asOption(option), seen);
  }
}
