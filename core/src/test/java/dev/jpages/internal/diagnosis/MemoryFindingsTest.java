package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.GROUP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Finding;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Limits, swap and the cost of a fix, on a JVM whose heap of 1 GiB is all resident. */
class MemoryFindingsTest {
  private final RecordedJvm jvm = new RecordedJvm().on("UseTransparentHugePages");
  private RecordedHost host;

  @BeforeEach
  void record(@TempDir Path directory) {
    host = new RecordedHost(directory);
    jvm.huge = 1024 * MIB;
  }

  @Test
  void swapIsNotTurnedOffBeforeThereIsRoomForWhatItHolds() {
    jvm.swapped = 512 * MIB;
    assertThat(swapped(host.limit(1024 * MIB, 1024 * MIB)).fix())
        .startsWith(
            "echo 1920M | sudo tee "
                + GROUP
                + "/memory.max && echo 1 | sudo tee /proc/sys/vm/swappiness"
                + " && sudo swapoff '/swap file' && sudo swapon -p 5 '/swap file'\n");
    host.with(
        "/proc/meminfo",
        "MemTotal: 9 kB\nMemFree: 1 kB\nMemAvailable: 1 kB\nSwapTotal: 9 kB\nSwapFree: 1 kB");
    assertThat(swapped(host).fix()).doesNotContain("swapoff").startsWith("free or add 640 MiB");
  }

  @Test
  void swapThatHoldsOtherProcessesIsLeftOn() {
    jvm.swapped = 500 * MIB;
    assertThat(swapped(host).alternatives()).containsExactly("restart");
  }

  @Test
  void swapIsLeftOnWhereALimitIsHiddenOrUnknown() {
    jvm.swapped = 512 * MIB;
    inVersion1().with("/cg/memory.stat", "hierarchical_memory_limit " + 1024 * MIB);
    assertThat(swapped(host).fix())
        .startsWith("raise the parent cgroup's memory limit to 1920Mi\n")
        .doesNotContain("swapoff");
    assertThat(swapped(host.without("/proc/42/cgroup")).alternatives()).containsExactly("restart");
  }

  @Test
  void underVersion1MemswGoesFirstAndTheGroupsSwappinessCounts() {
    jvm.swapped = 512 * MIB;
    inVersion1()
        .with("/cg/memory.limit_in_bytes", 1024 * MIB)
        .with("/cg/memory.memsw.limit_in_bytes", 1600 * MIB)
        .with("/cg/memory.memsw.usage_in_bytes", 1536 * MIB)
        .with("/cg/memory.swappiness", 100);
    assertThat(swapped(host).fix())
        .containsSubsequence(
            "/cg/memory.memsw.limit_in_bytes && echo 1920M",
            "/cg/memory.limit_in_bytes && echo 1 | sudo tee /cg/memory.swappiness && sudo swapoff")
        .doesNotContain("/proc/sys/vm/swappiness");
  }

  @Test
  void aLimitThatPageCacheFillsIsNotClose() {
    host.limit(2000 * MIB, 1990 * MIB);
    assertThat(jvm.only("near-memory-limit", host).severity()).isEqualTo("warning");
    host.with(GROUP + "/memory.stat", "inactive_file " + 800 * MIB);
    assertThat(jvm.findings(host)).isEmpty();
  }

  @Test
  void anAncestorsLimitIsBelowWhatTheJvmMayStillTouch() {
    jvm.reserved = 2048 * MIB;
    jvm.used = 500 * MIB;
    host.limit(4000 * MIB, 1200 * MIB)
        .with("/sys/fs/cgroup/pods/memory.max", 2000 * MIB)
        .with("/sys/fs/cgroup/pods/memory.current", 1500 * MIB);
    Finding finding = jvm.only("near-memory-limit", host);
    assertThat(finding.evidence())
        .contains(
            "/sys/fs/cgroup/pods/memory.max is 2.0 GiB", "1.5 GiB is used", "1.0 GiB of heap");
    assertThat(finding.fix())
        .isEqualTo(
            "echo 3155M | sudo tee /sys/fs/cgroup/pods/memory.max\n"
                + "or add -Xmx1224m to the JVM's flags\nthen restart the JVM");
    jvm.used = 1000 * MIB;
    assertThat(jvm.only("near-memory-limit", host).alternatives()).containsExactly("raise-limit");
  }

  @Test
  void theFlagIsAdvisedOnlyWithRoomForWhatItCosts() {
    RecordedJvm unasked = new RecordedJvm();
    unasked.blockFill = 400 * MIB;
    Finding fitting = unasked.only("not-requested", host.limit(2048 * MIB, 1200 * MIB));
    assertThat(fitting.cost()).contains("by about 400 MiB; 848 MiB of", "AlwaysPreTouch", "stall");
    assertThat(fitting.fix()).startsWith("add -XX:+UseTransparentHugePages");

    Finding tight = unasked.only("not-requested", host.limit(1500 * MIB, 1200 * MIB));
    assertThat(tight.cost()).contains("does not fit, as only 300 MiB");
    assertThat(tight.fix()).startsWith("echo 2000M | sudo tee " + GROUP + "/memory.max\nadd -XX:+");
  }

  @Test
  void aCollapseThatWouldNotFitIsNotOffered() {
    jvm.huge = 0;
    jvm.blockFill = 400 * MIB;
    assertThat(jvm.only("not-yet-collapsed", host.limit(1500 * MIB, 1200 * MIB)).alternatives())
        .doesNotContain("collapse");
  }

  private RecordedHost inVersion1() {
    return host.with("/proc/42/cgroup", "4:memory:/app")
        .with("/proc/self/mountinfo", "30 1 0:30 /app /cg rw - cgroup cgroup rw,memory")
        .with("/cg/memory.usage_in_bytes", 1024 * MIB);
  }

  private Finding swapped(RecordedHost recorded) {
    return jvm.findings(recorded).stream()
        .filter(finding -> finding.id().equals("swapped"))
        .findFirst()
        .orElseThrow();
  }
}
