package dev.jpages.internal.host;

import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for what the fixes need, so that none is printed that cannot run here. */
final class Prerequisites {
  private static final List<String> DIRECTORIES = List.of("usr/bin/", "usr/local/bin/", "bin/");
  private static final long CAP_SYS_ADMIN = 1 << 21;
  private static final long CAP_SYS_NICE = 1 << 23;

  private Prerequisites() {}

  /** A wrapper must be where the process is started; the rest, where jpages runs. */
  static @Nullable List<String> missingPrograms(LinuxProcess process) {
    File theirRoot = process.path("root").toFile();
    if (!theirRoot.exists()) {
      return null;
    }
    List<String> missing = new ArrayList<>();
    addIfMissing("python3", theirRoot, missing);
    addIfMissing("numactl", theirRoot, missing);
    addIfMissing("migratepages", process.root().path("/").toFile(), missing);
    return missing;
  }

  /** Not even sudo gives a capability that the bounding set lacks, as in a container. */
  static @Nullable List<String> missingCapabilities(SystemRoot root) {
    String status = LinuxProcess.self(root).readIfPresent("status");
    String mask = status == null ? null : Fields.parse(status).text("CapBnd");
    if (mask == null) {
      return null;
    }
    long bounding = Long.parseUnsignedLong(mask, 16);
    List<String> missing = new ArrayList<>();
    if ((bounding & CAP_SYS_ADMIN) == 0) {
      missing.add("CAP_SYS_ADMIN");
    }
    if ((bounding & CAP_SYS_NICE) == 0) {
      missing.add("CAP_SYS_NICE");
    }
    return missing;
  }

  private static void addIfMissing(String program, File root, List<String> missing) {
    for (String directory : DIRECTORIES) {
      if (new File(root, directory + program).exists()) {
        return;
      }
    }
    missing.add(program);
  }
}
