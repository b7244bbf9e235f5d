package dev.jpages.internal.cli.shared.options;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.util.List;

/** Picks an option's value by its {@code toString}, in any letter case. */
public final class Choices {
  private Choices() {}

  public static <T> T pick(String option, String text, List<T> choices) {
    for (T choice : choices) {
      if (String.valueOf(choice).equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw new BadInput(
        option
            + ": '"
            + text
            + "' is not one of "
            + String.join(", ", choices.stream().map(String::valueOf).toList()));
  }
}
