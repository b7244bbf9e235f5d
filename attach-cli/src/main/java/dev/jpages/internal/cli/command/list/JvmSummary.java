package dev.jpages.internal.cli.command.list;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.cli.shared.observe.JvmProcesses;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Sampler;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JVM and its heap in one line, read from outside.
 *
 * @param innerPid set if it has its own pid namespace
 * @param residentBytes of the heap, as are the huge bytes
 */
public record JvmSummary(
    long pid,
    @Nullable Long innerPid,
    String user,
    @Nullable String main,
    @Nullable String vm,
    @Nullable String version,
    @Nullable String gc,
    @Override @Nullable Long residentBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    Map<String, String> unknown)
    implements Backed {
  private static final String HUNG = "it is hung: the kernel does not answer for its memory";

  /** Null if the JVM has exited. One that cannot be measured has the reason in {@code unknown}. */
  static @Nullable JvmSummary measure(JvmProcesses.Found found) {
    if (found.isHung()) {
      return unmeasured(found, HUNG);
    }
    try {
      return sample(found);
    } catch (IOException e) {
      return unmeasured(found, CannotMeasure.reason(e));
    }
  }

  /** Null if the JVM has exited. */
  static @Nullable JvmSummary unmeasured(JvmProcesses.Found found, String reason) {
    try {
      return found.process().startTime() < 0
          ? null
          : of(found, null, Area.unknown(Area.HEAP, reason));
    } catch (IOException exited) {
      return null;
    }
  }

  private static JvmSummary sample(JvmProcesses.Found found) throws IOException {
    LinuxProcess process = found.process();
    String denial = Targets.denial(process);
    if (denial != null) {
      throw new CannotMeasure("it " + denial);
    }
    Snapshot snapshot = Snapshot.of(process);
    try (Locator locator = new Locator(process)) {
      Jvm jvm = locator.identify(snapshot);
      try {
        if (jvm.version() == null) {
          throw new CannotMeasure(jvm.unknown().getOrDefault("version", ""));
        }
        return of(
            found,
            jvm,
            Sampler.ofAreas(snapshot, JnaScan.OPENER, List.of(locator.locateHeap(jvm, snapshot)))
                .sample(false)
                .areas()
                .get(0));
      } catch (IOException e) {
        return of(found, jvm, Area.unknown(Area.HEAP, CannotMeasure.reason(e)));
      }
    }
  }

  private static JvmSummary of(JvmProcesses.Found found, @Nullable Jvm jvm, Area heap)
      throws IOException {
    Map<String, String> unknown = new LinkedHashMap<>(jvm == null ? Map.of() : jvm.unknown());
    for (String field : jvm == null ? List.of("vm", "version", "gc") : List.<String>of()) {
      unknown.put(field, requireNonNull(heap.unknown().get("residentBytes")));
    }
    for (String field : List.of("residentBytes", "hugeBytes")) {
      String reason = heap.unknown().get(field);
      if (reason != null) {
        unknown.put(field, reason);
      }
    }
    unknown.remove("main");
    if (found.main() == null) {
      unknown.put("main", found.isHung() ? HUNG : "the command line names no main class");
    }
    LinuxProcess process = found.process();
    long inner = process.innerPid();
    return new JvmSummary(
        process.pid(),
        inner == process.pid() ? null : inner,
        Users.name(process.uid()),
        found.main(),
        jvm == null ? null : jvm.vm(),
        jvm == null ? null : jvm.version(),
        jvm == null ? null : jvm.gc(),
        heap.residentBytes(),
        heap.hugeBytes(),
        heap.hugeBytesBounds(),
        unknown);
  }
}
