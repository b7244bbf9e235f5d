package dev.jpages.testapps.memory;

import static dev.jpages.testapps.memory.NativeArea.MIB;
import static dev.jpages.testapps.memory.NativeArea.QUIET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Another allocator is named, and its memory is not taken for glibc's. */
class AllocatorsIT {
  private static final String MIMALLOC = "libmimalloc.so.2";

  @ParameterizedTest
  @CsvSource({
    "jemalloc, libjemalloc.so.2",
    // It takes its memory from brk, so that it shows as [heap].
    "tcmalloc, libtcmalloc_minimal.so.4",
    "mimalloc, " + MIMALLOC
  })
  void aPreloadedAllocatorIsNamed(String name, String library) {
    assertIsNotGlibc(installed(library), name);
  }

  @Test
  void oneWithAnUnknownNameIsOther() throws IOException {
    Path renamed = Files.copy(installed(MIMALLOC), Stage.directory().resolve("libfast.so"));

    assertIsNotGlibc(renamed, "other");
  }

  @JvmTest(once = true, flags = QUIET, main = LibcCalls.class)
  void oneThatALibraryLoadsForItselfDoesNotServeTheJvm(Target target) {
    target.ask("load " + installed(MIMALLOC));

    NativeArea area = NativeArea.fromOutside(target);

    assertThat(area.allocator()).isEqualTo("glibc");
    assertThat(area.resident("malloc-arenas")).isGreaterThan(MIB);
  }

  private static void assertIsNotGlibc(Path library, String name) {
    try (Target target =
        Target.start(
            List.of("env", "LD_PRELOAD=" + library),
            Jdk.current(),
            List.of(QUIET),
            Mallocs.class,
            "hold 2 16 60000 1",
            "hold 1 32 4194304 1")) {
      NativeArea area = NativeArea.fromOutside(target);

      assertThat(area.allocator()).isEqualTo(name);
      assertThat(area.partNames()).noneMatch(part -> part.startsWith("malloc-"));
      assertThat(area.resident("unnamed")).isGreaterThan(64 * MIB);
      assertThat(area.resident("other-stacks")).isPositive();
      assertThat(area.json().hasNonNull("freedBytes")).isFalse();
      assertThat(area.json().at("/unknown/freedBytes").asText()).contains(name);
    }
  }

  private static Path installed(String library) {
    String machine = System.getProperty("os.arch").replace("amd64", "x86_64");
    Path path = Path.of("/usr/lib", machine + "-linux-gnu", library);
    Needs.installed(Files.exists(path), "needs " + library);
    return path;
  }
}
