package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.hotspot.MainName;
import dev.jpages.internal.hotspot.PerfCounters;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.report.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * How a JVM was started. Under Yama a user may attach to their JVM but not read its memory, so each
 * fact has a second source: the counters' file, and last the command line.
 */
final class StartupRecord {
  private static final String DISABLE_ATTACH = "+DisableAttachMechanism";
  private static final long SURELY_STARTED_MILLIS = 2000;

  private final LinuxProcess process;
  private final Jvm jvm;
  private final PerfCounters counters;

  StartupRecord(LinuxProcess process, Jvm jvm, PerfCounters counters) {
    this.process = process;
    this.jvm = jvm;
    this.counters = counters;
  }

  /** The feature release; 0 if unknown. */
  int feature() {
    return jvm.version() != null
        ? jvm.feature()
        : new Jvm(
                0, null, "", counters.text("java.property.java.version"), null, Map.of(), Map.of())
            .feature();
  }

  boolean hasFinished() {
    Long end = counters.number("sun.rt.createVmEndTime");
    return end != null ? end != 0 : ProcessState.ageMillis(process) > SURELY_STARTED_MILLIS;
  }

  /** HotSpot prints a stack trace when it is asked for an agent and cannot load that module. */
  boolean lacksInstrumentModule(List<Mapping> mappings) {
    List<String> arguments =
        Fields.splitWords(
            String.join(" ", MainName.arguments(process))
                    .replace("--limit-modules=", "--limit-modules ")
                + " .");
    int limit = arguments.indexOf("--limit-modules");
    if (limit >= 0 && !arguments.contains("--add-modules=java.instrument")) {
      return Collections.disjoint(
          List.of(arguments.get(limit + 1).split(",", 0)), List.of("java.instrument", "java.se"));
    }
    for (Mapping mapping : mappings) {
      if (mapping.isNamed("libjava.so") && !mapping.path().contains("/../")) {
        // Only a look, which follows no link at its end and opens nothing.
        return Files.notExists(
                process.path("root" + mapping.path()).resolveSibling("libinstrument.so"),
                LinkOption.NOFOLLOW_LINKS)
            && Files.exists(process.path("root" + mapping.path()), LinkOption.NOFOLLOW_LINKS);
      }
    }
    return false;
  }

  boolean disablesAttach() throws IOException {
    if (jvm.flags().get("DisableAttachMechanism") instanceof Boolean disabled) {
      return disabled;
    }
    String capabilities = counters.text("sun.rt.jvmCapabilities");
    if (capabilities != null) {
      return !capabilities.startsWith("1");
    }
    String options = process.read("cmdline") + "\0" + process.read("environ");
    if (options.contains("\0@")
        || options.contains("=@")
        || options.contains("-XX:Flags=")
        || options.contains("-XX:VMOptionsFile=")) {
      throw new CannotMeasure(
          "its options are in a file and its memory is closed to this user, so attach may be"
              + " disabled");
    }
    return options.contains(DISABLE_ATTACH);
  }
}
