package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The sentence that a probe ends with. It says what the trials showed, and nothing from the
 * settings.
 */
public final class Conclusion {
  private Conclusion() {}

  /** The trials come by rising size. */
  public static String of(List<Allocation> trials, long pageSize, long pmdSize) {
    long largest = trials.get(trials.size() - 1).sizeBytes();
    String advised = gift(trials, Advice.MADV_HUGEPAGE);
    String plain = gift(trials, Advice.MADV_NORMAL);
    String huge = Sizes.text(pmdSize) + " huge pages";
    String sentence;
    if (largest < pmdSize) {
      sentence =
          "Nothing as large as a huge page was tried: give --max "
              + (pmdSize >> 20)
              + "m or more to see whether this kernel gives them";
    } else if (plain != null) {
      sentence =
          "This kernel gives "
              + huge
              + " without being asked ("
              + plain
              + ")"
              + (advised == null ? "" : " and with MADV_HUGEPAGE (" + advised + ")");
    } else if (advised != null) {
      sentence =
          "This kernel gives "
              + huge
              + " only to memory that asks with MADV_HUGEPAGE ("
              + advised
              + "), as a JVM's heap does under -XX:+UseTransparentHugePages";
    } else {
      sentence =
          "This kernel gave no huge pages, even with MADV_HUGEPAGE (`jpages host` shows its"
              + " settings)";
    }
    Set<Long> midSizes = new TreeSet<>();
    for (Allocation trial : trials) {
      Map<String, Long> folios = trial.after().area().folioBytes();
      for (String size : folios == null ? Set.<String>of() : folios.keySet()) {
        midSizes.add(Long.valueOf(size));
      }
    }
    List<String> names =
        midSizes.stream()
            .filter(size -> size > pageSize && size < pmdSize)
            .map(Sizes::text)
            .toList();
    return sentence
        + (names.isEmpty()
            ? "."
            : "; it gave mid-size folios of " + String.join(" and ", names) + ".");
  }

  /** Such as "100% of 1.0 GiB"; null if no size got a huge page. */
  private static @Nullable String gift(List<Allocation> trials, Advice advice) {
    String gift = null;
    for (Allocation trial : trials) {
      Share share = trial.after().area().hugeShare();
      if (trial.advice().equals(advice.name())
          && share != null
          && (gift != null || share.min() > 0)) {
        gift = share.text() + " of " + Sizes.text(trial.sizeBytes());
      }
    }
    return gift;
  }
}
