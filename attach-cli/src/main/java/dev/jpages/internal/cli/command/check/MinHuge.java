package dev.jpages.internal.cli.command.check;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** {@code --min-huge}: judges the lower of an area's huge share and that of its part in use. */
final class MinHuge implements Condition {
  private static final String OPTION = "--min-huge";

  private final AreaValue given;
  private final BigDecimal percent;

  MinHuge(String text) {
    given = AreaValue.parse(OPTION, text);
    percent = BigDecimal.valueOf(Amounts.percent(given.value()));
  }

  @Override
  public Verdict judge(Report report) {
    Backed whole = given.backedIn(report);
    if (whole.hugeShare() == null) {
      return verdict(
          Verdict.Outcome.UNKNOWN,
          Objects.equals(whole.residentBytes(), 0L)
              ? "nothing of " + given.area() + " is resident, so it has no share"
              : given.reasonIn(report, "hugeBytes"));
    }
    Verdict.Outcome outcome = outcome(whole);
    String seen = given.area() + " is " + text(whole) + " on huge pages";
    Area area = given.in(report);
    Portion inUse = area.inUse();
    // An area that is all huge has no small page in use. Before JDK 17 the part in use is never
    // read.
    boolean allHuge = Objects.equals(whole.hugeBytes(), whole.residentBytes());
    if (inUse != null && inUse.hugeShare() != null) {
      outcome = Collections.max(List.of(outcome, outcome(inUse)));
      seen += ", and its part in use " + text(inUse);
    } else if (!allHuge
        && (inUse != null ? inUse.residentBytes() > 0 : area.unknown().containsKey("inUse"))) {
      outcome =
          report.jvm().feature() > 0 && report.jvm().feature() < 17
              ? outcome
              : Collections.max(
                  List.of(outcome, percent.signum() == 0 ? outcome : Verdict.Outcome.UNKNOWN));
      seen += "; its part in use is unknown: " + Wording.reason(area, "inUse");
    }
    boolean straddles =
        outcome == Verdict.Outcome.UNKNOWN
            && (whole.hugeBytes() == null || (inUse != null && inUse.hugeBytesBounds() != null));
    return verdict(
        outcome,
        straddles
            ? seen + "; the bounds straddle the threshold, and root or Linux 6.7 would narrow them"
            : seen);
  }

  private Verdict.Outcome outcome(Backed backed) {
    Bounds huge = requireNonNull(backed.huge());
    if (reaches(huge.min(), backed)) {
      return Verdict.Outcome.PASS;
    }
    return reaches(huge.max(), backed) ? Verdict.Outcome.UNKNOWN : Verdict.Outcome.FAIL;
  }

  /** In decimal, so that exactly 90% reaches 90%. */
  private boolean reaches(long hugeBytes, Backed backed) {
    return BigDecimal.valueOf(hugeBytes)
            .movePointRight(2)
            .compareTo(percent.multiply(BigDecimal.valueOf(requireNonNull(backed.residentBytes()))))
        >= 0;
  }

  /** Rounded down, so that a share that fails never reads as the threshold. */
  private String text(Backed backed) {
    Bounds huge = requireNonNull(backed.huge());
    BigDecimal resident = BigDecimal.valueOf(requireNonNull(backed.residentBytes()));
    return LongStream.of(huge.min(), huge.max())
        .mapToObj(
            bytes ->
                BigDecimal.valueOf(bytes)
                        .movePointRight(2)
                        .divide(resident, Math.max(1, percent.scale()), RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                    + "%")
        .distinct()
        .collect(Collectors.joining(" to "));
  }

  private Verdict verdict(Verdict.Outcome outcome, String seen) {
    return new Verdict(outcome, given.asOption(OPTION), seen);
  }
}
