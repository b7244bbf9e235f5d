package dev.jpages.testapps.harness;

import java.nio.file.Path;

/**
 * The launcher's class-data archive, made once and readable by every user. It halves the cost of a
 * command, and the launcher itself shares an archive with no other user.
 */
final class SharedClasses {
  static final Path ARCHIVE = make();

  private SharedClasses() {}

  private static Path make() {
    Path archive = Stage.HOME.resolve("lib/shared.jsa");
    // The launcher makes its archive on the second run.
    String script =
        "\"$0\" --version && \"$0\" --version && install -m 644 \"$JPAGES_CACHE_DIR\"/*.jsa \"$1\"";
    ProcessBuilder launcher =
        new ProcessBuilder("sh", "-c", script, Stage.LAUNCHER.toString(), archive.toString());
    launcher.environment().put("JAVA_HOME", Jdk.current().home().toString());
    launcher.environment().put("JPAGES_CACHE_DIR", Stage.CLASS_CACHE.toString());
    Run.of(launcher, "").succeeded();
    return archive;
  }
}
