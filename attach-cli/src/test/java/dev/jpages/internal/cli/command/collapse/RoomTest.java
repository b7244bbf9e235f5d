package dev.jpages.internal.cli.command.collapse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

    require(84 * MIB);
    assertThatThrownBy(() -> require(85 * MIB))
        .hasMessageContaining("leaves 100 MiB; raise /cg/memory.limit_in_bytes");
  }

  @Test
  void theHostsOwnMemoryIsALimitToo() throws IOException {
    write("proc/meminfo", "MemTotal: 2097152 kB\nMemAvailable: 10240 kB");
    write("proc/42/status", "Name: java");
    write("proc/42/limits", "Limit");
    assertThatThrownBy(() -> require(11 * MIB))
        .hasMessageContaining("the host has 10 MiB available");
  }

  @Test
  void aPlanWithinABudgetKeepsTheFullBlocks() {
    Plan plan =
        new Plan(8, List.of(new Plan.Block(0, 4), new Plan.Block(8, 4), new Plan.Block(16, 0)));
    assertThat(plan.within(0).blocks()).extracting(Plan.Block::start).containsExactly(16L);
    assertThat(plan.within(7).blocks()).extracting(Plan.Block::start).containsExactly(0L, 16L);
  }

  private void require(long bytes) throws IOException {
    write("proc/self/maps", "1000-2000 r--p 00000000 00:00 0");
    write("proc/42/maps", "1000-2000 r--p 00000000 00:00 0");
    LinuxProcess process = LinuxProcess.of(new SystemRoot(directory), 42);
    Room.require(process, HostReader.read(process, false), bytes);
  }

  private void write(String file, Object text) throws IOException {
    Files.createDirectories(directory.resolve(file).getParent());
    Files.writeString(directory.resolve(file), text + "\n");
  }
}
