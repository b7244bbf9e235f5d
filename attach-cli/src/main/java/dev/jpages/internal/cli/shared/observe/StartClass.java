package dev.jpages.internal.cli.shared.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.linux.LinuxProcess;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A Spring Boot application's own class, which its manifest names for Spring's launcher. */
final class StartClass {
  private static final String LAUNCHERS = "org.springframework.boot.loader.";
  private static final int MAX_MANIFEST = 1 << 16;
  private static final long MAX_MILLIS = 5000;

  // The JVM opens its jar before the application opens anything.
  private static final int EARLY_DESCRIPTORS = 64;

  private StartClass() {}

  /** Null if the JVM has none, or it cannot be read. */
  static @Nullable String of(LinuxProcess process, String main) {
    try {
      byte[] manifest = Deadline.after(MAX_MILLIS).run(() -> manifest(process, main), "too slow");
      return new Manifest(new ByteArrayInputStream(manifest))
          .getMainAttributes()
          .getValue("Start-Class");
    } catch (IOException | IllegalArgumentException unreadable) {
      return null;
    }
  }

  private static byte[] manifest(LinuxProcess process, String main) throws IOException {
    if (main.endsWith(".jar") || main.endsWith(".war")) {
      return ofOpenJar(process, main);
    }
    // An unpacked application, as in an image from a buildpack.
    Path unpacked = process.path("cwd/" + JarFile.MANIFEST_NAME);
    if (main.startsWith(LAUNCHERS) && Files.isRegularFile(unpacked)) {
      return mainSection(Files.newInputStream(unpacked));
    }
    return new byte[0];
  }

  /** A descriptor leads to the very jar, also in a container or after it was replaced. */
  private static byte[] ofOpenJar(LinuxProcess process, String name) throws IOException {
    for (int number = 0; number < EARLY_DESCRIPTORS; number++) {
      Path descriptor = process.path("fd/" + number);
      if (Files.isRegularFile(descriptor) && mayBe(Files.readSymbolicLink(descriptor), name)) {
        try (ZipFile jar = new ZipFile(descriptor.toFile())) {
          ZipEntry entry = jar.getEntry(JarFile.MANIFEST_NAME);
          return entry == null ? new byte[0] : mainSection(jar.getInputStream(entry));
        }
      }
    }
    return new byte[0];
  }

  private static boolean mayBe(Path opened, String name) {
    return opened.endsWith(name) || opened.endsWith(name + " (deleted)");
  }

  /** A signed jar's manifest goes on with a section for each file. */
  private static byte[] mainSection(InputStream manifest) throws IOException {
    try (manifest) {
      String text = new String(manifest.readNBytes(MAX_MANIFEST), UTF_8);
      return (text.split("\r?\n\r?\n", 2)[0] + "\n").getBytes(UTF_8);
    }
  }
}
