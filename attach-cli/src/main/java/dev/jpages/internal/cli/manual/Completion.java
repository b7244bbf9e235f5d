package dev.jpages.internal.cli.manual;

import dev.jpages.internal.cli.shared.format.Format;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Evidence;
import java.util.List;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** picocli's completion script for bash and zsh, told the values that options take. */
final class Completion {
  private Completion() {}

  static String of(CommandLine top) {
    for (CommandLine command : top.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      for (OptionSpec option : List.copyOf(spec.options())) {
        List<String> values = valuesOf(option);
        if (!values.isEmpty()) {
          spec.remove(option).addOption(option.toBuilder().completionCandidates(values).build());
        }
      }
    }
    return AutoComplete.bash("jpages", top);
  }

  /** The commands hold these as text, so that an ordinary run loads no class for them. */
  private static List<String> valuesOf(OptionSpec option) {
    List<String> described = List.of(String.join(" ", option.description()).split("[^a-z-]+"));
    return switch (option.longestName()) {
      case "--area" -> Area.NAMES;
      case "--format", "--sampler", "--evidence" ->
          Stream.of(Format.values(), Method.Sampling.values(), Evidence.values())
              .flatMap(Stream::of)
              .map(Object::toString)
              .filter(described::contains)
              .toList();
      default -> List.of();
    };
  }
}
