package dev.jpages.testapps.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** An installed JDK. */
public record Jdk(int feature, Path home) {
  public static Jdk current() {
    return new Jdk(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
  }

  /**
   * The JDK of this release under JAVA17_HOME (and so on) or /usr/lib/jvm. The test is skipped if
   * there is none.
   */
  public static Jdk of(int feature) {
    List<Path> homes = new ArrayList<>(List.of(current().home()));
    Optional.ofNullable(System.getenv("JAVA" + feature + "_HOME"))
        .map(Path::of)
        .ifPresent(homes::add);
    Proc.list(Path.of("/usr/lib/jvm")).forEach(name -> homes.add(Path.of("/usr/lib/jvm", name)));
    Optional<Path> found =
        homes.stream()
            .filter(
                home ->
                    Files.isExecutable(home.resolve("bin/java"))
                        && Files.exists(home.resolve("release"))
                        && Pattern.compile("JAVA_VERSION=\"(1\\.)?" + feature + "[.\"-]")
                            .matcher(Proc.read(home.resolve("release")))
                            .find())
            .findFirst();
    assumeTrue(
        found.isPresent(), "JDK " + feature + " is not installed; set JAVA" + feature + "_HOME");
    return new Jdk(feature, found.get());
  }

  public String tool(String name) {
    return home.resolve("bin").resolve(name).toString();
  }

  /** The command that runs a target program, with a 256 MiB heap unless the flags say otherwise. */
  public List<String> command(List<String> flags, Class<?> main, String... arguments) {
    List<String> command =
        new ArrayList<>(List.of(tool("java"), "-Xmx256m", "-cp", Stage.CLASS_PATH));
    command.addAll(flags);
    command.add(main.getName());
    command.addAll(List.of(arguments));
    return command;
  }
}
