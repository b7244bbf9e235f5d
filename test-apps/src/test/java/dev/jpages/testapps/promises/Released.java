package dev.jpages.testapps.promises;

import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import java.nio.file.Path;
import java.util.List;

/** What release 0.1.0 offered and wrote. These files are added to, and never edited. */
final class Released {
  private static final Path FILES = Stage.CHECKOUT.resolve("test-apps/src/test/resources/promises");

  private Released() {}

  static Path report(String name) {
    return FILES.resolve("reports").resolve(name);
  }

  /** The lines of a list, without its comments. */
  static List<String> lines(String name) {
    return Proc.read(FILES.resolve(name)).lines().filter(line -> !line.startsWith("#")).toList();
  }
}
