package dev.jpages.testapps.harness;

import java.util.ArrayList;
import java.util.List;

/** Runs the packaged {@code jpages} through its launcher. */
public final class Jpages {
  private Jpages() {}

  public static Run run(String... arguments) {
    return run(List.of(), arguments);
  }

  /** After a prefix such as {@link Users#ordinary}. */
  public static Run run(List<String> prefix, String... arguments) {
    return Run.of(command(prefix, arguments), "");
  }

  public static Child start(String... arguments) {
    return new Child(command(List.of(), arguments));
  }

  public static ProcessBuilder command(List<String> prefix, String... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.add(Stage.LAUNCHER.toString());
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(Stage.HOME.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JPAGES_CACHE_DIR", Stage.CLASS_CACHE.toString());
    builder
        .environment()
        .put("JPAGES_JAVA_OPTIONS", "-XX:SharedArchiveFile=" + SharedClasses.ARCHIVE);
    builder.environment().put("JPAGES_DEBUG", "1");
    builder.environment().put("LC_ALL", "C.UTF-8");
    builder.environment().remove("COLUMNS");
    return builder;
  }
}
