package dev.jpages.internal.cli.shared.options;

import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** The command to run, which follows {@code --}. */
public final class AfterDashes {
  private AfterDashes() {}

  /** Whether there are positional words, and all of them came after the dashes. */
  public static boolean isAllOf(List<String> words, CommandSpec spec) {
    List<String> given = spec.commandLine().getParseResult().originalArgs();
    return given.contains("--")
        && !words.isEmpty()
        && words.size() == given.size() - given.indexOf("--") - 1;
  }

  public static String advice(String command, String program) {
    return "put -- before the command to run, as in `jpages %s -- %s ...`"
        .formatted(command, program);
  }

  /** The first word if it names a program and the command could run it; else null. */
  public static @Nullable String forgottenBefore(CommandSpec spec) {
    String synopsis = String.join(" ", spec.usageMessage().customSynopsis());
    if (!synopsis.contains("-- COMMAND")) {
      return null;
    }
    List<String> words = spec.positionalParameters().get(0).originalStringValues();
    if (words.isEmpty()) {
      return null;
    }
    return words.get(0).equals("java") || executable(words.get(0)) != null ? words.get(0) : null;
  }

  /** The file that a shell would run for this word, or null. */
  public static @Nullable File executable(String word) {
    Stream<File> places =
        word.contains("/")
            ? Stream.of(new File(word))
            : Stream.of(System.getenv().getOrDefault("PATH", "").split(":"))
                .map(directory -> new File(directory.isEmpty() ? "." : directory, word));
    return places.filter(file -> file.isFile() && file.canExecute()).findFirst().orElse(null);
  }
}
