package dev.jpages.testapps.programs;

import java.lang.reflect.Method;
import java.util.Arrays;

/**
 * Runs the command line after the first argument that many times in one JVM, which saves its
 * start-up. It needs jpages.jar on the class path, and ends at the first exit code but 0.
 */
public final class ManyReports {
  private ManyReports() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Method run =
        Class.forName("dev.jpages.internal.cli.Main").getDeclaredMethod("run", String[].class);
    run.setAccessible(true);
    Object line = Arrays.copyOfRange(arguments, 1, arguments.length);
    int exitCode = 0;
    for (int left = Integer.parseInt(arguments[0]); left > 0 && exitCode == 0; left--) {
      exitCode = (Integer) run.invoke(null, line);
    }
    System.exit(exitCode);
  }
}
