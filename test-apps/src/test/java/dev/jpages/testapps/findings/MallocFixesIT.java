package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.memory.Mallocs;
import java.util.List;

/** Each fix of {@code malloc-retained} makes the process smaller, by the kernel's count. */
class MallocFixesIT {
  private static final String FINDING = "malloc-retained";
  private static final long MIB = 1 << 20;

  // Both leave 180 MiB freed.
  private static final String TOGETHER = "'hold 8 24 60000 16'";
  private static final String IN_TURN = "'turns 8 24 60000 16'";

  @FixTest(
      finding = FINDING,
      alternatives = {"trim", "trim-interval"})
  void threadsHaveFreedMostOfWhatTheyTook(Cure cure) {
    try (Patient jvm = patient(25, TOGETHER)) {
      assertThat(jvm.finding(FINDING).get("severity").asText()).isEqualTo("warning");
      assertThat(jvm.alternatives(FINDING)).containsExactly("trim", "trim-interval", "arena-max");
      assertShrinks(jvm, cure, 160 * MIB);
    }
  }

  @FixTest(finding = FINDING, alternatives = "trim")
  void jdk11HasTheCommandButNotTheFlag(Cure cure) {
    try (Patient jvm = patient(11, TOGETHER)) {
      assertThat(jvm.alternatives(FINDING)).containsExactly("trim", "jemalloc", "arena-max");
      assertShrinks(jvm, cure, 160 * MIB);
    }
  }

  @FixTest(finding = FINDING, alternatives = "jemalloc")
  void jdk8CannotTrim(Cure cure) {
    try (Patient jvm = patient(8, TOGETHER)) {
      assertThat(jvm.alternatives(FINDING)).containsExactly("jemalloc", "arena-max");
      assertShrinks(jvm, cure, 140 * MIB);
    }
  }

  @FixTest(finding = FINDING, alternatives = "arena-max")
  void threadsTakeTurns(Cure cure) {
    try (Patient jvm = patient(8, IN_TURN)) {
      assertShrinks(jvm, cure, 110 * MIB);
    }
  }

  /** With as many arenas as glibc makes on eight cores. */
  private static Patient patient(int jdk, String work) {
    Needs.outsideAccess();
    Patient jvm =
        new Patient(
            new ThisMachine(Jdk.of(jdk)),
            "env MALLOC_ARENA_MAX=64",
            "-Xint -XX:+UseSerialGC -Xmx64m",
            List.of(Mallocs.class.getName(), work),
            "--no-agent");
    jvm.byHand("give it back now, .*", step -> {});
    jvm.byHand(
        "jcmd (.*)",
        step -> Run.of((Jdk.current().tool("jcmd") + " " + step.group(1)).split(" ")).succeeded());
    jvm.byHand(
        "install jemalloc .*",
        step ->
            Needs.installed(
                Run.of("env", "LD_PRELOAD=libjemalloc.so.2", "true").err().isEmpty(),
                "needs libjemalloc2"));
    return jvm;
  }

  private static void assertShrinks(Patient jvm, Cure cure, long bytes) {
    long before = anonymous(jvm);
    jvm.apply(cure);
    Child.await("a smaller process", () -> anonymous(jvm) <= before - bytes);
    assertThat(jvm.ids()).doesNotContain(FINDING);
  }

  private static long anonymous(Patient jvm) {
    return Long.parseLong(Proc.status(jvm.pid(), "RssAnon").replace(" kB", "")) << 10;
  }
}
