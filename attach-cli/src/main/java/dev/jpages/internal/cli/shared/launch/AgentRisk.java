package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.cli.shared.options.AfterDashes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What {@code -javaagent} would do to a command. Some JVMs refuse to start with any agent. */
final class AgentRisk {
  // With an agent, an own system class loader or a missing module aborts the JVM, a cache is
  // dropped, and a security manager makes it print a warning.
  private static final List<String> CONFLICTS =
      List.of(
          "-Djava.system.class.loader",
          "-Djava.security.manager",
          "--limit-modules",
          "-XX:AOT",
          "-XX:SharedArchiveFile",
          "-XX:ArchiveClassesAtExit",
          "-Xshare:dump");

  private static final List<String> OPTION_FILES = List.of("@", "-XX:Flags", "-XX:VMOptionsFile");
  private static final Pattern BEFORE_JDK_17 = Pattern.compile("JAVA_VERSION=\"(9|1[0-6]?)[.\"]");

  private AgentRisk() {}

  /** Why the agent is known to harm this command or not to work in it, or null. */
  static @Nullable String knownConflict(JavaCommand command) {
    String option = firstOption(command, CONFLICTS);
    if (option != null) {
      return "it does not go with " + option;
    }
    String release = release(command);
    if (release != null && BEFORE_JDK_17.matcher(release).find()) {
      return "it needs JDK 17 or later";
    }
    if (release != null && !release.contains("java.instrument")) {
      return "this runtime has no java.instrument module";
    }
    return null;
  }

  /** Whether the runtime and all of its options are in sight, and none of them conflicts. */
  static boolean isProvenHarmless(JavaCommand command) {
    return release(command) != null
        && firstOption(command, OPTION_FILES) == null
        && knownConflict(command) == null;
  }

  private static @Nullable String firstOption(JavaCommand command, List<String> starts) {
    List<String> words = command.visibleOptions();
    return starts.stream()
        .filter(start -> words.stream().anyMatch(word -> word.startsWith(start)))
        .findFirst()
        .orElse(null);
  }

  /** The runtime's {@code release} file; null if the command is no runtime's own java. */
  private static @Nullable String release(JavaCommand command) {
    File java = command.isJava() ? AfterDashes.executable(command.program()) : null;
    try {
      return java == null
          ? null
          : Files.readString(java.toPath().toRealPath().resolveSibling("../release"));
    } catch (IOException e) {
      return null;
    }
  }
}
