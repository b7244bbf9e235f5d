package dev.jpages.testapps.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/**
 * The packaged product and the target programs, copied to where every user can read them: a
 * checkout may be private.
 */
public final class Stage {
  public static final Path CHECKOUT =
      Path.of(System.getProperty("jpages.checkout", "..")).toAbsolutePath().normalize();
  public static final Path HOME = makeHome();
  public static final Path LAUNCHER = HOME.resolve("bin/jpages");
  public static final Path CLI_JAR = HOME.resolve("lib/jpages.jar");
  public static final Path AGENT_JAR = HOME.resolve("lib/jpages-agent.jar");
  public static final Path CORE_JAR = jarOf(dev.jpages.Pages.class);
  static final Path CLASS_CACHE = HOME.resolve("cache");

  /** The target programs, with core and JNA. */
  public static final String CLASS_PATH =
      HOME.resolve("apps/test-apps.jar") + ":" + HOME.resolve("apps") + "/*";

  private Stage() {}

  /** A new directory in which any user can write. It goes when the tests end. */
  public static Path directory() {
    try {
      return Files.setPosixFilePermissions(
          Files.createTempDirectory(HOME, "work"), PosixFilePermissions.fromString("rwxrwxrwx"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The jar on the tests' own class path that holds this class. */
  public static Path jarOf(Class<?> inside) {
    return Path.of(
        URI.create(inside.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  private static Path makeHome() {
    try {
      // Not in /tmp, which some tests hide from their target.
      Path home = Files.createTempDirectory(Path.of("/var/tmp"), "jpages-it");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> Run.of("rm", "-rf", home.toString())));
      copy(CHECKOUT.resolve("bin/jpages"), home.resolve("bin/jpages"));
      copy(CHECKOUT.resolve("attach-cli/target/jpages.jar"), home.resolve("lib/jpages.jar"));
      copy(CHECKOUT.resolve("agent/target/jpages-agent.jar"), home.resolve("lib/jpages-agent.jar"));
      copy(CHECKOUT.resolve("test-apps/target/test-apps.jar"), home.resolve("apps/test-apps.jar"));
      for (Class<?> inside : List.of(com.sun.jna.Native.class, dev.jpages.internal.Reports.class)) {

        Path jar = jarOf(inside);
        copy(jar, home.resolve("apps").resolve(jar.getFileName()));
      }
      Run.of("chmod", "-R", "a+rX", home.toString()).succeeded();
      return home;
    } catch (IOException e) {
      throw new IllegalStateException("build the jars first: mvn verify", e);
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to.getParent());
    Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
  }
}
