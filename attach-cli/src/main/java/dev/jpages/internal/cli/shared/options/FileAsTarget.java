package dev.jpages.internal.cli.shared.options;

import java.io.File;
import org.jspecify.annotations.Nullable;

/** What may have been meant by a TARGET that names a file. */
public final class FileAsTarget {
  private FileAsTarget() {}

  /** Null if there is no such file. */
  public static @Nullable String advice(String target) {
    File file = new File(target);
    if (!file.exists()) {
      return null;
    }
    if (target.endsWith(".jar")) {
      return "that is a file: a running JVM goes by its jar's name without the directory, and"
          + " `jpages check -- java -jar %s` starts one".formatted(target);
    }
    if (file.isFile() && file.canExecute()) {
      return "that is a program: " + AfterDashes.advice("check", target);
    }
    return "if that holds saved reports, give `--from %s` to report or check".formatted(target);
  }
}
