package dev.jpages.internal.cli;

import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.options.AfterDashes;
import dev.jpages.internal.cli.shared.options.Shortcut;
import dev.jpages.internal.cli.shared.options.Typos;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The list of commands. The command {@code diff} is the class {@code command.diff.DiffCommand}, and
 * so on. They are named and not imported, so that only the one that is run gets loaded.
 */
public final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "list",
          "report",
          "check",
          "trial",
          "watch",
          "diff",
          "pages",
          "probe",
          "host",
          "collapse",
          "serve");

  @Command(
      name = "jpages",
      synopsisSubcommandLabel = "COMMAND",
      description =
          "Tells which pages back a running JVM, why they are not huge, and how to fix it.",
      footer = {
        "",
        "Start with `jpages demo`, or `jpages list` and then `jpages report PID`.",
        "Exit codes: 0 done, 1 the check fails, 2 wrong usage or input, 3 could not measure."
      })
  private static final class Top {
    @Option(
        names = {"-V", "--version"},
        versionHelp = true,
        description = "Print the version.")
    @SuppressWarnings("unused")
    boolean version;
  }

  private Commands() {}

  /** Every command under its parent, for the help and the man page. */
  public static CommandLine tree() {
    CommandLine top = withHelp(new CommandLine(new Top()));
    for (String name : NAMES) {
      top.addSubcommand(name, withHelp(new CommandLine(create(name))));
    }
    return top;
  }

  static int run(String[] arguments) throws Exception {
    // picocli would look for Groovy, and load java.sql and java.time for their converters.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String name = arguments.length == 0 ? "" : arguments[0];
    if (!NAMES.contains(name)) {
      return runTop(arguments);
    }
    List<String> words = List.of(arguments).subList(1, arguments.length);
    if (isLikelyToCallLibc(name, words)) {
      Libc.loadInBackground();
    }
    Callable<?> command = create(name);
    if (command instanceof Shortcut shortcut) {
      if (shortcut.readCommonLine(words)) {
        return (Integer) command.call();
      }
      command = create(name);
    }
    CommandLine line = withHelp(new CommandLine(command)).setCommandName("jpages " + name);
    try {
      line.parseArgs(words.toArray(new String[0]));
    } catch (CommandLine.ParameterException e) {
      throw new BadInput(problemWith(e, name, arguments));
    }
    return line.isUsageHelpRequested() ? printHelp(line) : (Integer) command.call();
  }

  /** To measure a process, or for a terminal's width. Otherwise JNA is loaded only on demand. */
  private static boolean isLikelyToCallLibc(String name, List<String> words) {
    boolean readsOnlyFiles = name.equals("diff") || name.equals("host") || words.contains("--from");
    return !readsOnlyFiles || Console.isTerminal(1);
  }

  private static int runTop(String[] arguments) {
    String first = arguments.length == 0 ? "" : arguments[0];
    if (first.equals("--version") || first.equals("-V")) {
      Console.print("jpages " + Commands.class.getPackage().getImplementationVersion() + "\n");
      return ExitCode.DONE;
    }
    if (List.of("--help", "-h", "help").contains(first)) {
      CommandLine top = tree();
      return printHelp(
          arguments.length > 1 ? top.getSubcommands().getOrDefault(arguments[1], top) : top);
    }
    throw new BadInput(problemWith(first));
  }

  private static String problemWith(String word) {
    String others = "; the commands are " + String.join(", ", NAMES) + "; see `jpages --help`";
    if (word.isEmpty()) {
      return "name a command" + others;
    }
    if (word.chars().allMatch(Character::isDigit)) {
      return "name a command before the pid, as in `jpages report " + word + "`" + others;
    }
    String meant = Typos.nearest(word, NAMES);
    return "'"
        + word
        + "' is not a command"
        + (meant == null ? others : "; did you mean `jpages " + meant + "`?");
  }

  private static String problemWith(
      CommandLine.ParameterException e, String name, String[] arguments) {
    if (e.getCause() instanceof BadInput bad) {
      return optionOf(e) + bad.line();
    }
    String program = AfterDashes.forgottenBefore(e.getCommandLine().getCommandSpec());
    if (program != null && !List.of(arguments).contains("--")) {
      return firstLine(e) + "; " + AfterDashes.advice(name, program);
    }
    return firstLine(e) + "; see `jpages " + name + " --help`";
  }

  private static Callable<?> create(String name) {
    String capitalised = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    String className =
        Commands.class.getPackageName() + ".command." + name + "." + capitalised + "Command";
    try {
      return Class.forName(className).asSubclass(Callable.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static CommandLine withHelp(CommandLine line) {
    line.getCommandSpec()
        .addOption(
            CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    line.getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .longOptionsMaxWidth(30)
        .width(100);
    return line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  private static int printHelp(CommandLine line) {
    Console.print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    return ExitCode.DONE;
  }

  private static String optionOf(CommandLine.ParameterException e) {
    return e.getArgSpec() instanceof CommandLine.Model.OptionSpec option
        ? option.longestName() + ": "
        : "";
  }

  private static String firstLine(Exception e) {
    String message = String.valueOf(e.getMessage());
    return Character.toLowerCase(message.charAt(0)) + message.substring(1);
  }
}
