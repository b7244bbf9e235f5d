package dev.jpages.internal.cli.command.check;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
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
  // What release 0.1.0 gave as the reason on JDK 8 and 11, where it judged the whole heap.
  private static final String NEVER_READ = "the collector's tables are read on JDK 17 and later";
  // A heap of which less than this is resident says little of the heap under load.
  private static final double LITTLE = 0.25;

  private final AreaValue given;
  private final BigDecimal percent;

  MinHuge(String text) {
    given = AreaValue.parse(OPTION, text);
    percent = BigDecimal.valueOf(Amounts.percent(given.value()));
  }

  @Override
  public boolean isAboutBuffers() {
    return given.isBuffers();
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
    String seen = given.area() + " is " + text(whole) + " on huge pages";
    String incomplete = given.lowerBoundIn(report, "residentBytes");
    if (incomplete != null) {
      return verdict(
          Verdict.Outcome.UNKNOWN, seen + ", but not all of it was found: " + incomplete);
    }
    Area area = given.in(report);
    Portion inUse = area.inUse();
    Verdict.Outcome outcome = outcome(whole);
    if (inUse != null && inUse.hugeShare() != null) {
      outcome = Collections.max(List.of(outcome, outcome(inUse)));
      seen += ", and its part in use " + text(inUse);
    } else if (mayHideSmallPagesInUse(area)) {
      String reason = Wording.reason(area, "inUse");
      if (percent.signum() > 0 && !reason.equals(NEVER_READ)) {
        outcome = Collections.max(List.of(outcome, Verdict.Outcome.UNKNOWN));
      }
      seen += "; its part in use is unknown: " + reason;
    }
    boolean isBounded =
        whole.hugeBytes() == null || (inUse != null && inUse.hugeBytesBounds() != null);
    if (outcome == Verdict.Outcome.UNKNOWN && isBounded) {
      seen += "; the bounds straddle the threshold, and root or Linux 6.7 would narrow them";
    }
    if (outcome == Verdict.Outcome.PASS && given.area().equals(Area.HEAP)) {
      seen += howLittleWasJudged(report);
    }
    return verdict(outcome, seen);
  }

  private static boolean mayHideSmallPagesInUse(Area area) {
    if (Objects.equals(area.hugeBytes(), area.residentBytes())) {
      return false;
    }
    Portion inUse = area.inUse();
    return inUse == null ? area.unknown().containsKey("inUse") : inUse.residentBytes() > 0;
  }

  private static String howLittleWasJudged(Report report) {
    long resident = requireNonNull(report.heap().residentBytes());
    Long most = report.jvm().number("MaxHeapSize");
    if (most == null || resident >= LITTLE * most) {
      return "";
    }
    return "; only %s of a %s heap is resident and was judged, and --min-resident can demand more"
        .formatted(Sizes.text(resident), Sizes.text(most));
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
