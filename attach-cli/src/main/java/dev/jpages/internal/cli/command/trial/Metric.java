package dev.jpages.internal.cli.command.trial;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** {@code --metric}: finds a number in a program's output. */
final class Metric {
  // Such as 12, 1,234.5, .5 or 1.2e6.
  private static final Pattern NUMBER =
      Pattern.compile("-?((\\d{1,3}(,\\d{3})+(?!\\d)|\\d+)(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d+)?");

  private final Pattern pattern;

  Metric(String regex) {
    try {
      pattern = Pattern.compile(regex);
    } catch (PatternSyntaxException e) {
      throw new BadInput(
          "--metric: '%s' is no regular expression (%s); write it like 'took ([0-9.]+) ms'"
              .formatted(regex, e.getDescription()));
    }
  }

  /** The number in the last match: in its first group, or without a group anywhere in it. */
  double readFrom(Stream<String> lines) throws Stopped {
    MatchResult last =
        lines.flatMap(line -> pattern.matcher(line).results()).reduce((a, b) -> b).orElse(null);
    if (last == null) {
      throw new Stopped("--metric '" + pattern + "' matches no line of the output");
    }
    String text = requireNonNullElse(last.group(Math.min(1, last.groupCount())), "");
    List<String> numbers = NUMBER.matcher(text).results().map(MatchResult::group).toList();
    if (numbers.size() != 1) {
      throw new Stopped("--metric found '" + text + "', which is not one number; put that in ( )");
    }
    double value = Double.parseDouble(numbers.get(0).replace(",", ""));
    if (value <= 0 || Double.isInfinite(value)) {
      throw new Stopped(
          "--metric found " + numbers.get(0) + ", and a ratio needs a number above 0");
    }
    return value;
  }
}
