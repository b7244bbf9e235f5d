package dev.jpages.internal.cli.command.collapse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits that the guest does not have: cgroup v1, and a host that is nearly full. */
class RoomTest {
  private static final long MIB = 1 << 20;

  @TempDir Path directory;

  @Test
  void anAncestorsLimitCountsWithoutItsInactivePageCache() throws IOException {
    write("proc/meminfo", "MemTotal: 2097152 kB\nMemAvailable: 1048576 kB");
    write("proc/42/status", "Name: java");
    write("proc/42/limits", "Limit");
    write("proc/42/cgroup", "4:memory:/app");
    write("proc/self/mountinfo", "30 20 0:26 / /cg rw - cgroup cgroup rw,memory");
    write("cg/app/memory.limit_in_bytes", Long.MAX_VALUE);
    write("cg/memory.limit_in_bytes", 1000 * MIB);
    write("cg/memory.usage_in_bytes", 990 * MIB);
    write("cg/memory.stat", "inactive_file 0\ntotal_inactive_file " + 90 * MIB);
    Host host =
        limitedBy(new Placement.Limit("/cg/memory.limit_in_bytes", 1000 * MIB, 0, null, null));

    require(host, 84 * MIB);
    assertThatThrownBy(() -> require(host, 85 * MIB))
        .hasMessageContaining("leaves 100 MiB; raise /cg/memory.limit_in_bytes");
  }

  @Test
  void theHostsOwnMemoryIsALimitToo() throws IOException {
    write("proc/meminfo", "MemTotal: 2097152 kB\nMemAvailable: 10240 kB");
    write("proc/42/status", "Name: java");
    write("proc/42/limits", "Limit");
    assertThatThrownBy(() -> require(limitedBy(), 11 * MIB))
        .hasMessageContaining("the host has 10 MiB available");
  }

  @Test
  void aPlanWithinABudgetKeepsTheFullBlocks() {
    Plan plan =
        new Plan(8, List.of(new Plan.Block(0, 4), new Plan.Block(8, 4), new Plan.Block(16, 0)));
    assertThat(plan.within(0).blocks()).extracting(Plan.Block::start).containsExactly(16L);
    assertThat(plan.within(7).blocks()).extracting(Plan.Block::start).containsExactly(0L, 16L);
  }

  private void require(Host host, long bytes) throws IOException {
    Room.require(LinuxProcess.of(new SystemRoot(directory), 42), host, bytes);
  }

  private void write(String file, Object text) throws IOException {
    Files.createDirectories(directory.resolve(file).getParent());
    Files.writeString(directory.resolve(file), text + "\n");
  }

  private static Host limitedBy(Placement.Limit... limits) {
    return new Host(
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        new Placement(
            true,
            0,
            0,
            null,
            new Placement.Cgroup(1, "/app", List.of(limits)),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            Map.of()),
        Map.of());
  }
}
