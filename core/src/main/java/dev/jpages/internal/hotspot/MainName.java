package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.LinuxProcess;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The main class or jar of a JVM, and nothing else of its command line. */
public final class MainName {
  public static final int MAX_LENGTH = 512;
  private static final Set<String> TAKES_VALUE =
      Set.of(
          "-cp",
          "-classpath",
          "--class-path",
          "-p",
          "--module-path",
          "--upgrade-module-path",
          "--add-modules",
          "--add-opens",
          "--add-exports",
          "--add-reads",
          "--patch-module",
          "--limit-modules",
          "--enable-native-access",
          "--source");

  private MainName() {}

  /** The process's arguments, the program first; none if they cannot be read. */
  public static List<String> arguments(LinuxProcess process) {
    String line = process.readIfPresent("cmdline");
    return line == null || line.isEmpty() ? List.of() : List.of(line.split("\0"));
  }

  /**
   * Finds the name.
   *
   * @param javaCommand the JVM's own record of main and its arguments, which sees through argument
   *     files
   */
  public static @Nullable String of(List<String> arguments, @Nullable String javaCommand) {
    String name = fromLauncher(arguments);
    // The JVM joins the words with spaces, so only the launcher's arguments keep a path with spaces
    // whole.
    if (javaCommand != null
        && !javaCommand.isBlank()
        && (name == null || !javaCommand.startsWith(name))) {
      name = javaCommand.strip().split(" ", 2)[0];
    }
    if (name != null
        && (name.endsWith(".jar") || name.endsWith(".java") || name.endsWith(".war"))) {
      name = name.substring(name.lastIndexOf('/') + 1);
    }
    return name == null ? null : name.substring(0, Math.min(name.length(), MAX_LENGTH));
  }

  private static @Nullable String fromLauncher(List<String> arguments) {
    if (arguments.isEmpty() || !("/" + arguments.get(0)).endsWith("/java")) {
      return null;
    }
    for (int i = 1; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      // The file may hold the main class, and what follows would then be its arguments.
      if (argument.startsWith("@")) {
        return null;
      }
      if (argument.startsWith("--module=")) {
        return argument.substring("--module=".length());
      }
      if (TAKES_VALUE.contains(argument)) {
        i++;
      } else if (!argument.startsWith("-")) {
        return argument;
      }
    }
    return null;
  }
}
