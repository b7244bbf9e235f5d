package dev.jpages.internal.cli.shared.options;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses the word that was meant. picocli's own guess takes "frobnicate" for "probe". */
public final class Typos {
  private static final int SHORTEST_PREFIX = 3;

  private Typos() {}

  /** The choice that is one slip away, or that the word begins; else null. */
  public static @Nullable String nearest(String typed, List<String> choices) {
    String word = typed.toLowerCase(Locale.ROOT);
    return choices.stream()
        .filter(
            choice ->
                isOneSlipApart(word, choice)
                    || (word.length() >= SHORTEST_PREFIX && choice.startsWith(word)))
        .findFirst()
        .orElse(null);
  }

  /** A letter added, dropped or replaced, or two swapped: each leaves both the same without one. */
  private static boolean isOneSlipApart(String a, String b) {
    return !Collections.disjoint(withoutOneLetter(a), withoutOneLetter(b));
  }

  private static List<String> withoutOneLetter(String word) {
    List<String> forms = new ArrayList<>(List.of(word));
    for (int i = 0; i < word.length(); i++) {
      forms.add(word.substring(0, i) + word.substring(i + 1));
    }
    return forms;
  }
}
