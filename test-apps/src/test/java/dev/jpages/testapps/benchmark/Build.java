package dev.jpages.testapps.benchmark;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.packages.Built;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An installed jpages, run through its launcher with nothing but a user's defaults. */
record Build(Path home, Path cache) {
  private static final String INSTALL =
      """
      mkdir "$1/bin" "$1/lib"
      cp "$0/bin/jpages" "$1/bin"
      cp "$0/lib/jpages.jar" "$1/lib" 2>/dev/null || cp "$0/attach-cli/target/jpages.jar" "$1/lib"
      """;

  /** This checkout's jar, on the JDK that runs Maven. */
  static Build plain() {
    return installedFrom(Stage.CHECKOUT);
  }

  static Build bundle() throws IOException {
    return new Build(Built.unpacked(Built.bundle()), Stage.directory());
  }

  /** The built checkout or the installation that {@code --against} names. */
  static Optional<Build> other() {
    return Optional.ofNullable(System.getProperty("benchmark.against"))
        .map(Path::of)
        .map(Build::installedFrom);
  }

  /** A copy, because in a checkout the launcher spends time looking for changed sources. */
  private static Build installedFrom(Path source) {
    Path home = Stage.directory();
    Run.of("sh", "-ec", INSTALL, source.toString(), home.toString()).succeeded();
    Build build = new Build(home, home.resolve("cache"));
    // The launcher makes its class-data archive on the second run.
    build.run("--version");
    build.run("--version");
    return build;
  }

  Run run(String... arguments) {
    return Run.of(command(List.of(), arguments), "").succeeded();
  }

  ProcessBuilder command(List<String> prefix, String... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.add(home.resolve("bin/jpages").toString());
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("JAVA_HOME", Jdk.current().home().toString());
    builder.environment().put("JPAGES_CACHE_DIR", cache.toString());
    return builder;
  }
}
