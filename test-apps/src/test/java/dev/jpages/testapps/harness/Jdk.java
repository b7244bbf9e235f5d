package dev.jpages.testapps.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed JDK. */
public record Jdk(int feature, Path home) {
  /** The releases that the tests run as targets. JDK 27 is in {@code test-apps/matrix}. */
  public static final List<Integer> FEATURES = List.of(8, 11, 17, 21, 25);

  private static final Map<Path, String> VERSIONS = new ConcurrentHashMap<>();

  public static Jdk current() {
    return new Jdk(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
  }

  /** The JDK of this release. The test is skipped if there is none. */
  public static Jdk of(int feature) {
    Optional<Path> home = homes(feature).filter(each -> holds(each, feature)).findFirst();
    String advice = "needs JDK %1$d: run test-apps/fetch-jdks, or set JAVA%1$d_HOME";
    Needs.installed(home.isPresent(), advice.formatted(feature));
    return new Jdk(feature, home.orElseThrow());
  }

  private static Stream<Path> homes(int feature) {
    Path fetched = Cache.directory().resolve("jdks/" + feature);
    Path system = Path.of("/usr/lib/jvm");
    return Stream.of(
            Stream.of(current().home()),
            Stream.ofNullable(System.getenv("JAVA" + feature + "_HOME")).map(Path::of),
            // conda-forge has JDK 8 in the prefix itself, and later ones in lib/jvm.
            Stream.of(fetched.resolve("lib/jvm"), fetched),
            Proc.list(system).stream().map(system::resolve))
        .flatMap(places -> places);
  }

  private static boolean holds(Path home, int feature) {
    return Files.isExecutable(home.resolve("bin/java"))
        && Pattern.compile("(JAVA_VERSION=|full version )\"(1\\.)?" + feature + "[.\"+-]")
            .matcher(VERSIONS.computeIfAbsent(home, Jdk::versionText))
            .find();
  }

  /** conda-forge's JDK 8 and 11 have no release file. */
  private static String versionText(Path home) {
    Path release = home.resolve("release");
    return Files.exists(release)
        ? Proc.read(release)
        : Run.of(home.resolve("bin/java").toString(), "-fullversion").err();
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
