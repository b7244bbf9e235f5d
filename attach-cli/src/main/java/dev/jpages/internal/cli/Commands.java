package dev.jpages.internal.cli;

import dev.jpages.internal.cli.command.check.CheckCommand;
import dev.jpages.internal.cli.command.collapse.CollapseCommand;
import dev.jpages.internal.cli.command.demo.DemoCommand;
import dev.jpages.internal.cli.command.diff.DiffCommand;
import dev.jpages.internal.cli.command.host.HostCommand;
import dev.jpages.internal.cli.command.list.ListCommand;
import dev.jpages.internal.cli.command.pages.PagesCommand;
import dev.jpages.internal.cli.command.probe.ProbeCommand;
import dev.jpages.internal.cli.command.report.ReportCommand;
import dev.jpages.internal.cli.command.serve.ServeCommand;
import dev.jpages.internal.cli.command.watch.WatchCommand;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The list of commands. Only the one that is run gets loaded: picocli takes long to read a class.
 */
public final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "list",
          "report",
          "check",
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
    if (!name.equals("diff")) {
      Libc.loadInBackground();
    }
    Callable<Integer> command = create(name);
    CommandLine line = withHelp(new CommandLine(command)).setCommandName("jpages " + name);
    try {
      line.parseArgs(Arrays.copyOfRange(arguments, 1, arguments.length));
    } catch (CommandLine.ParameterException e) {
      throw new BadInput(
          e.getCause() instanceof BadInput bad
              ? optionOf(e) + bad.line()
              : firstLine(e) + "; see `jpages " + name + " --help`");
    }
    return line.isUsageHelpRequested() ? printHelp(line) : command.call();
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
    String problem =
        first.isEmpty()
            ? "name a command"
            : first.chars().allMatch(Character::isDigit)
                ? "name a command before the pid, as in `jpages report " + first + "`"
                : "'" + first + "' is not a command";
    throw new BadInput(
        problem + "; the commands are " + String.join(", ", NAMES) + "; see `jpages --help`");
  }

  private static Callable<Integer> create(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "list" -> new ListCommand();
      case "report" -> new ReportCommand();
      case "check" -> new CheckCommand();
      case "watch" -> new WatchCommand();
      case "diff" -> new DiffCommand();
      case "pages" -> new PagesCommand();
      case "probe" -> new ProbeCommand();
      case "host" -> new HostCommand();
      case "collapse" -> new CollapseCommand();
      case "serve" -> new ServeCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static CommandLine withHelp(CommandLine line) {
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
