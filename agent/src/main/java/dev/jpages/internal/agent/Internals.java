package dev.jpages.internal.agent;

import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Set;

/** Opens the JDK's internals to the agent's class loader, and to nothing else. */
final class Internals {
  private Internals() {}

  static void open(Instrumentation instrumentation) {
    Set<Module> guest = Set.of(Internals.class.getModule());
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of("jdk.internal.misc", guest, "sun.nio.ch", guest),
        Map.of("java.nio", guest, "sun.nio.fs", guest),
        Set.of(),
        Map.of());
    if (Runtime.version().feature() >= ForeignScan.FIRST_JDK
        && Object.class.getModule().getPackages().contains("jdk.internal.foreign.abi")) {
      instrumentation.redefineModule(
          Object.class.getModule(),
          Set.of(),
          Map.of(),
          Map.of("jdk.internal.foreign.abi", guest),
          Set.of(),
          Map.of());
    }
  }

  /** False in a trimmed runtime image, or where the main module does not need it. */
  static boolean has(String module) {
    return ModuleLayer.boot().findModule(module).isPresent();
  }
}
