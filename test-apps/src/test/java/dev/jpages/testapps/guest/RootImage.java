package dev.jpages.testapps.guest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Native;
import dev.jpages.Pages;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The guest's disk, built from this checkout's jars once in a test run. */
final class RootImage {
  private static final Path CHECKOUT =
      Path.of(System.getProperty("jpages.checkout", "..")).toAbsolutePath().normalize();
  private static final Path JDK = Path.of(System.getProperty("java.home"));
  private static final Map<String, String> PACKAGE_OF_PROGRAM =
      Map.of(
          "qemu-system-x86_64",
          "qemu-system-x86",
          "busybox",
          "busybox-static",
          "mke2fs",
          "e2fsprogs",
          "numactl",
          "numactl");
  static final Path DIRECTORY = CHECKOUT.resolve("test-apps/target/guest");
  private static boolean built;

  private RootImage() {}

  /** Why this kernel cannot be booted here. */
  static Optional<String> obstacle(Kernel kernel) {
    if (!System.getProperty("os.arch").equals("amd64")) {
      return Optional.of("the guest runs this machine's JDK, which must be for x86-64");
    }
    for (Map.Entry<String, String> program : PACKAGE_OF_PROGRAM.entrySet()) {
      if (Pattern.compile(":")
          .splitAsStream(System.getenv("PATH") + ":/usr/sbin:/sbin")
          .noneMatch(directory -> Files.isExecutable(Path.of(directory, program.getKey())))) {
        return Optional.of("the guest needs the package " + program.getValue());
      }
    }
    return Files.exists(kernel.image())
        ? Optional.empty()
        : Optional.of("Linux " + kernel + " is not cached: run test-apps/guest/fetch-kernels");
  }

  static synchronized Path file() throws IOException {
    if (!built) {
      Files.createDirectories(DIRECTORY);
      Process build =
          new ProcessBuilder(
                  CHECKOUT.resolve("test-apps/guest/build-image").toString(),
                  DIRECTORY.toString(),
                  JDK.toString(),
                  Kernel.cache().toString(),
                  jarOf(Native.class),
                  jarOf(Pages.class))
              .redirectErrorStream(true)
              .start();
      String log = new String(build.getInputStream().readAllBytes(), UTF_8);
      assertThat(build.onExit().join().exitValue()).as("build-image%n%s", log).isZero();
      built = true;
    }
    return DIRECTORY.resolve("root.img");
  }

  static String jarOf(Class<?> inside) throws IOException {
    try {
      return Path.of(inside.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }
}
