package dev.jpages.testapps.launched;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.targets.Brief;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Commands for {@code check} and {@code trial} to launch. */
final class Commands {
  static final String THP = "-XX:+UseTransparentHugePages";

  private Commands() {}

  /** The arguments of jpages: words with spaces between them, then the dashes and the command. */
  static String[] arguments(String words, List<String> command) {
    return Stream.of(List.of(words.split(" ")), List.of("--"), command)
        .flatMap(List::stream)
        .toArray(String[]::new);
  }

  static Run jpages(String words, List<String> command) {
    return Jpages.run(arguments(words, command));
  }

  /** {@link Brief} on a heap that is all resident, so that its share does not depend on a GC. */
  static List<String> brief(Jdk jdk, int millis, int exitCode, String... flags) {
    List<String> heap = List.of("-XX:+UseSerialGC", "-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch");
    return jdk.command(
        Stream.concat(heap.stream(), Stream.of(flags)).toList(),
        Brief.class,
        Integer.toString(millis),
        Integer.toString(exitCode));
  }

  /** The command as a line of a shell script. */
  static String line(List<String> command) {
    return command.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
  }

  static List<String> script(String... lines) {
    return List.of("sh", "-c", String.join("\n", lines) + "\nexit $?");
  }

  /** The text without its line breaks and padding. */
  static String unwrapped(String text) {
    return text.replaceAll("\\s+", " ");
  }
}
