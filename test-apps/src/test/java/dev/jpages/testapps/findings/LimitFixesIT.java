package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The fixes for a JVM in a cgroup v1 with a memory limit. */
class LimitFixesIT {
  private static final long MIB = 1 << 20;
  private static final String LIMIT = "memory.limit_in_bytes";

  @FixTest(
      finding = "near-memory-limit",
      alternatives = {"raise-limit", "container-limit", "smaller-heap"})
  void aParentsLimitIsBelowTheHeapsMaximum(Cure cure) throws IOException {
    try (Cgroup pod = Cgroup.create("memory");
        Cgroup container = new Cgroup(Files.createDirectory(pod.directory().resolve("docker-1")))) {
      pod.set(LIMIT, 256 * MIB);
      try (Patient jvm = patient(container, pod, "-XX:+UseSerialGC -Xms32m -Xmx320m -Dlive=16")) {
        assertThat(jvm.finding(cure.finding).get("evidence").asText())
            .contains(pod.directory().resolve(LIMIT) + " is 256 MiB", "may still touch");

        jvm.cure(cure);

        long maxHeap = jvm.report().at("/jvm/flags/MaxHeapSize").asLong();
        assertThat(jvm.ask("grow " + (maxHeap / MIB * 85 / 100 - 16))).isEqualTo("intact");
        assertThat(pod.number("memory.failcnt")).isZero();
      }
    }
  }

  /** Each array leaves half of its G1 region untouched. */
  @Test
  void theFlagsCostIsWhatTheJvmThenGrowsBy() {
    Needs.thpMode("madvise");
    Needs.pagemapScan();
    String flags = "-XX:+UseG1GC -XX:G1HeapRegionSize=2m -Xms224m -Xmx224m -Dhalves=96";
    try (Cgroup group = Cgroup.create("memory");
        Patient jvm = patient(group, group, flags)) {
      group.leaveMemory(48 * MIB);
      long before = jvm.report().at("/total/residentBytes").asLong();
      Matcher cost =
          Pattern.compile("grows by about (\\d+) MiB; that does not fit")
              .matcher(jvm.finding("not-requested").get("cost").asText());
      assertThat(cost.find()).as("%s", jvm.findings()).isTrue();

      jvm.cureHeap("not-requested");

      assertThat(jvm.report().at("/total/residentBytes").asLong() - before)
          .isCloseTo(Long.parseLong(cost.group(1)) * MIB, withinPercentage(20));
    }
  }

  private static Patient patient(Cgroup member, Cgroup changeable, String flags) {
    String wrapper =
        "sh -ec 'echo $$ >\"$0\"; exec \"$@\"' " + member.directory() + "/cgroup.procs";
    Patient jvm =
        new Patient(
            new ThisMachine(Jdk.current(), List.of(changeable.directory())),
            wrapper,
            flags,
            "--no-agent");
    jvm.byHand(
        "raise the container's memory limit to (\\d+)Mi",
        step -> changeable.set(LIMIT, step.group(1) + "M"));
    return jvm;
  }
}
