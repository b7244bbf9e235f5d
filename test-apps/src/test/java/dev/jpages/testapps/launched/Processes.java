package dev.jpages.testapps.launched;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Processes that are not the test's own children. */
final class Processes {
  private Processes() {}

  /** True also for a zombie, which in a container nobody may reap. */
  static boolean hasEnded(long pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/status")).contains("State:\tZ");
    } catch (IOException gone) {
      return true;
    }
  }
}
