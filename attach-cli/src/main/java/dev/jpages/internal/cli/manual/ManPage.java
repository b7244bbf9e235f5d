package dev.jpages.internal.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * jpages(1), from the same model as {@code --help}. picocli's own generator writes AsciiDoc, not
 * roff.
 */
final class ManPage {
  private ManPage() {}

  static String of(CommandLine top, String version) throws IOException {
    StringBuilder commands = new StringBuilder();
    for (CommandLine command : top.getSubcommands().values()) {
      append(commands, command.getCommandSpec());
    }
    try (InputStream frame = requireNonNull(ManPage.class.getResourceAsStream("jpages.1"))) {
      return new String(frame.readAllBytes(), UTF_8)
          .replace("@VERSION@", version)
          .replace("@COMMANDS@\n", commands);
    }
  }

  private static void append(StringBuilder out, CommandSpec command) {
    out.append(".SS jpages ").append(command.name());
    for (ArgSpec parameter : command.positionalParameters()) {
      String label = escape(parameter.paramLabel());
      out.append(parameter.arity().min() == 0 ? " [" + label + "]" : " " + label);
    }
    out.append('\n').append(paragraph(command.usageMessage().description()));
    for (ArgSpec parameter : command.positionalParameters()) {
      append(out, italic(parameter.paramLabel()), parameter);
    }
    for (OptionSpec option : command.options()) {
      String names = "\\fB" + escape(String.join(", ", option.names())) + "\\fR";
      String value = option.arity().max() == 0 ? "" : " " + italic(option.paramLabel());
      if (!option.usageHelp()) {
        append(out, names + value, option);
      }
    }
  }

  private static void append(StringBuilder out, String term, ArgSpec argument) {
    if (!argument.hidden()) {
      out.append(".TP\n").append(term).append('\n').append(paragraph(argument.description()));
    }
  }

  private static String italic(String text) {
    return "\\fI" + escape(text) + "\\fR";
  }

  // The zero-width \& keeps a leading dot from being a roff request. picocli writes % as %%.
  private static String paragraph(String[] lines) {
    return "\\&" + escape(String.join(" ", lines).replace("%n", " ").replace("%%", "%")) + "\n";
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e").replace("-", "\\-").replace("`", "\\(ga");
  }
}
