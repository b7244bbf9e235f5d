package dev.jpages.internal.cli;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;

/** The entry point: runs one command, and turns each failure into one line and an exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments));
  }

  static int run(String[] arguments) {
    if (!"Linux".equals(System.getProperty("os.name"))) {
      Console.notice(
          "jpages reads the Linux kernel's page tables, and this is "
              + System.getProperty("os.name")
              + "; run it on the JVM's Linux host");
      return ExitCode.CANNOT_MEASURE;
    }
    try {
      return Commands.run(arguments);
    } catch (Console.Closed e) {
      // The reader, such as head, has all that it wants.
      return ExitCode.DONE;
    } catch (BadInput e) {
      Console.notice(e.line());
      e.details().forEach(Console::detail);
      return ExitCode.BAD_INPUT;
    } catch (IOException e) {
      Console.notice(CannotMeasure.reason(e));
      return ExitCode.CANNOT_MEASURE;
    } catch (Throwable e) {
      // Never the JVM's own exit code 1, which would read as a failed check.
      Console.notice("internal error: " + e + "; JPAGES_DEBUG=1 shows where");
      if (System.getenv("JPAGES_DEBUG") != null) {
        e.printStackTrace();
      }
      return ExitCode.CANNOT_MEASURE;
    }
  }
}
