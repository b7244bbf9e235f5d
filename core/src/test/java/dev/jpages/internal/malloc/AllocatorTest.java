package dev.jpages.internal.malloc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.linux.Mapping;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** C libraries that the build machine has no JVM for, by the names of their files. */
class AllocatorTest {
  private static final String ALPINE = "/lib/ld-musl-x86_64.so.1";
  private static final String JEMALLOC = "/usr/lib/libjemalloc.so.2";

  @ParameterizedTest
  @ValueSource(
      strings = {ALPINE, "/lib/ld-musl-aarch64.so.1", "/usr/lib/x86_64-linux-musl/libc.so"})
  void muslIsNamedAndIsNoGlibc(String libc) {
    List<Mapping> mappings = files("/opt/jdk/lib/server/libjvm.so", libc);

    assertThat(Glibc.find(mappings)).isNull();
    assertThat(Allocator.of(mappings, false, 0L)).hasToString("musl");
  }

  @Test
  void anAllocatorOverMuslIsNamed() {
    assertThat(Allocator.of(files(ALPINE, JEMALLOC), false, 0L)).hasToString("jemalloc");
  }

  @Test
  void withoutGlibcsBooksAMappedAllocatorLeavesItUnknown() {
    assertThat(Allocator.of(files("/lib/libc.so.6", JEMALLOC), true, null)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/usr/lib64/libc-2.17.so", "/usr/lib/libc.so.6 (deleted)"})
  void anOldOrReplacedGlibcIsFound(String libc) {
    assertThat(Glibc.find(files("/usr/lib/libc-client.so.2007", libc)).base().path())
        .isEqualTo(libc);
  }

  private static List<Mapping> files(String... paths) {
    return Stream.of(paths).map(path -> new Mapping(0, 4096, true, false, 0, 1, 1, path)).toList();
  }
}
