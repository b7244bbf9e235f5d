package dev.jpages.internal.cli.shared.launch;

import java.util.List;

/** What a JVM is there for, as far as its main class or jar tells. */
public enum JvmRole {
  /** Maven or Gradle itself: a wrapper, a client, a daemon or a compiler's worker. */
  BUILD_TOOL,
  TEST,
  PROGRAM;

  private static final String GRADLE_WORKER =
      "worker.org.gradle.process.internal.worker.GradleWorkerMain";
  private static final List<String> SUREFIRE =
      List.of("surefirebooter", "org.apache.maven.surefire.booter.");
  private static final List<String> TOOLS =
      List.of(
          "org.codehaus.plexus.classworlds.launcher.",
          "org.apache.maven.wrapper.",
          "org.mvndaemon.",
          "org.gradle.",
          "gradle-wrapper",
          "gradle-launcher",
          "gradle-gradle-cli-main",
          "gradle-cli-main");

  /**
   * Tells the role.
   *
   * @param arguments the JVM's command line; empty for a saved report, which does not hold it
   */
  public static JvmRole of(String main, List<String> arguments) {
    // Behind Gradle's argument file, a worker has no name until it has been sampled.
    if (main.equals(GRADLE_WORKER) || arguments.contains(GRADLE_WORKER)) {
      boolean compiles = arguments.stream().anyMatch(word -> word.contains("Gradle Worker Daemon"));
      return compiles ? BUILD_TOOL : TEST;
    }
    if (SUREFIRE.stream().anyMatch(main::startsWith)) {
      return TEST;
    }
    return TOOLS.stream().anyMatch(main::startsWith) ? BUILD_TOOL : PROGRAM;
  }
}
