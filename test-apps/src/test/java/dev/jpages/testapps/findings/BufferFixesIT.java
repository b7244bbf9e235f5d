package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The printed setting makes direct buffers huge, whatever their size. */
class BufferFixesIT {
  private static final String FINDING = "native-on-small-pages";
  private static final String JEMALLOC = "env LD_PRELOAD=libjemalloc.so.2";

  private final ThisMachine machine = new ThisMachine(Jdk.current());

  @BeforeEach
  void needsAHostThatWaitsToBeAsked() {
    Needs.thpMode("madvise");
    Needs.pagemapScan();
    assumeTrue(
        Run.of("getconf", "GNU_LIBC_VERSION").out().strip().compareTo("glibc 2.35") >= 0,
        "needs glibc 2.35");
  }

  @FixTest(
      finding = FINDING,
      alternatives = {"glibc", "collapse"})
  void theHeapIsHugeAndTheDirectBuffersAreNot(Cure cure) {
    try (Patient jvm = patient("", 128 << 10)) {
      jvm.cureHeap(cure);
      assertThat(jvm.hugeShare("direct-buffers")).isGreaterThan(0.9);
    }
  }

  @FixTest(finding = FINDING, alternatives = "jemalloc")
  void jemallocGetsItsOwnSetting(Cure cure) {
    try (Patient jvm = patient(needsJemalloc(), 64)) {
      assertThat(jvm.alternatives(FINDING)).containsExactly("jemalloc");
      jvm.cure(cure);
      assertThat(jvm.hugeShare("direct-buffers")).isGreaterThan(0.8);
    }
  }

  @Test
  void smallBuffersUnderTheTunableThatIsNotEnough() {
    Needs.root();
    try (Patient jvm = patient("env GLIBC_TUNABLES=glibc.malloc.hugetlb=1", 1024)) {
      assertThat(jvm.alternatives(FINDING)).containsExactly("glibc");
      assertThat(
              Jpages.run("collapse", "" + jvm.pid(), "--yes", "--area", "direct-buffers")
                  .refusal(3))
          .contains("lies wholly in the direct-buffers area");
      jvm.cure(FINDING);
      assertThat(jvm.hugeShare("direct-buffers")).isGreaterThan(0.8);
      assertThat(jvm.report().at("/host/target/mallocSettings/glibc.malloc.top_pad").asLong())
          .isPositive();
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 16, 64, 128, 256, 1024, 2048, 3072, 4096, 8192, 16384})
  void everySizeUnderBothAllocators(int kib) {
    for (String allocator : List.of("", needsJemalloc())) {
      try (Patient jvm = patient(allocator, kib)) {
        jvm.cure(FINDING);
        System.out.printf("%d KiB %s: %.2f%n", kib, allocator, jvm.hugeShare("direct-buffers"));
        assertThat(jvm.hugeShare("direct-buffers")).isGreaterThan(0.8);
      }
    }
  }

  private Patient patient(String wrappers, int bufferKib) {
    return new Patient(
        machine,
        wrappers,
        "-XX:+UseG1GC -Xms256m -Xmx256m -Dlive=64 -Ddirect=128 -Dbuffer="
            + bufferKib
            + " "
            + Patient.THP);
  }

  private static String needsJemalloc() {
    Needs.installed(Run.of("sh", "-c", JEMALLOC + " true").err().isEmpty(), "needs libjemalloc2");
    return JEMALLOC;
  }
}
