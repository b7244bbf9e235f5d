package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The sentences that a trial opens with. */
final class Answer {
  // Below this a percentage gets a decimal, so that no interval reads "0 to 0%".
  private static final double WHOLE_PERCENTS = 3;

  private Answer() {}

  /** Why it stopped, if it did, and a sentence for each arm that has enough runs. */
  static List<String> sentences(Results results) {
    List<String> sentences = new ArrayList<>();
    if (results.stopped() != null) {
      sentences.add("Stopped early: " + results.stopped().reason());
    }
    for (Arm arm : results.challengers()) {
      Ratio ratio = results.ratio(arm, results.decisive());
      if (ratio != null) {
        sentences.add(arm.title() + ": " + effect(results, arm, ratio));
      }
    }
    return sentences;
  }

  private static String effect(Results results, Arm arm, Ratio ratio) {
    if (!ratio.showsDifference()) {
      return "no difference shown; %d runs could have seen one of %s%%"
          .formatted(results.pairs(arm), percent(ratio.detectable()));
    }
    boolean isLess = ratio.estimate() < 1;
    double nearEnd = isLess ? ratio.high() : ratio.low();
    double farEnd = isLess ? ratio.low() : ratio.high();
    return "%s%% %s (%s to %s%%)%s"
        .formatted(
            percent(ratio.estimate() - 1),
            direction(results.decisive(), isLess),
            percent(nearEnd - 1),
            percent(farEnd - 1),
            memory(results, arm));
  }

  private static String direction(Measure measure, boolean isLess) {
    if (measure == Measure.METRIC) {
      return isLess ? "lower metric" : "higher metric";
    }
    return isLess ? "less time" : "more time";
  }

  private static String memory(Results results, Arm arm) {
    Ratio peak = results.ratio(arm, Measure.PEAK);
    if (peak == null || !peak.showsDifference()) {
      return "";
    }
    double small = requireNonNull(results.typical(Arm.SMALL, Measure.PEAK));
    long bytes = Math.round(small * (peak.estimate() - 1));
    return ", " + Sizes.text(Math.abs(bytes)) + (bytes > 0 ? " more memory" : " less memory");
  }

  /** Without its sign. */
  private static String percent(double fraction) {
    double percent = Math.abs(100 * fraction);
    return String.format(Locale.ROOT, percent < WHOLE_PERCENTS ? "%.1f" : "%.0f", percent);
  }
}
