package dev.jpages.testapps.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The benchmark's C programs: the least that any tool can take, and a thread that times mmap. */
final class Floor {
  static final String PROGRAM = compile("floor.c", "floor", "");
  static final String WAITER = compile("waiter.c", "libwaiter.so", "-shared -fPIC -pthread");

  private Floor() {}

  private static String compile(String source, String name, String flags) {
    Path from = Stage.CHECKOUT.resolve("test-apps/src/main/c").resolve(source);
    String to = Stage.directory().resolve(name).toString();
    Run.of("sh", "-c", "gcc -O2 " + flags + " -o \"$0\" \"$1\"", to, from.toString()).succeeded();
    return to;
  }

  /** The milliseconds of a "scan" or a "census" of the target's heap. */
  static DoubleSupplier of(String kind, Target target) {
    JsonNode heap = target.report("--no-agent").heap().at("/ranges/0");
    List<String> command =
        List.of(PROGRAM, kind, target.id(), heap.path("start").asText(), heap.path("end").asText());
    return () -> Double.parseDouble(Run.of(command).succeeded().out().split(" ", 2)[0]);
  }

  /** The most MiB that a command of this build has resident. */
  static DoubleSupplier peakOf(Build build, String... arguments) {
    return () -> {
      Run run = Run.of(build.command(List.of(PROGRAM, "peak"), arguments), "").succeeded();
      return Long.parseLong(run.out().strip()) / 1024.0;
    };
  }
}
