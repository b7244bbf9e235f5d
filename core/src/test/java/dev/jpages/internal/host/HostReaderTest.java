package dev.jpages.internal.host;

import static dev.jpages.internal.host.RecordedHost.GROUP;
import static dev.jpages.internal.host.RecordedHost.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Placement;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostReaderTest {
  private RecordedHost tree;

  @BeforeEach
  void record(@TempDir Path directory) {
    tree = new RecordedHost(directory);
  }

  @Test
  void readsModesPoolsAndMounts() {
    Host host =
        tree.pool(2 << 20, 10, 4, 6, 6, 3)
            .pool(1 << 30, 1, 1, 0, 0, 0)
            .with(Hugetlb.DIRECTORY + "/hugepages-1048576kB/demote_size", "2048kB")
            .read();

    assertThat(host.thp().modeOf(2 << 20)).hasToString("madvise");
    assertThat(host.thp().modeOf(64 << 10)).hasToString("never");
    assertThat(host.thp().counters())
        .isEqualTo(Map.of("compact_stall", 3L, "thp_fault_alloc", 70L, "thp_fault_fallback", 5L));
    assertThat(host.hugetlb().pool(2 << 20))
        .isEqualTo(
            new Hugetlb.Pool(
                2 << 20,
                16,
                10,
                3,
                0,
                0,
                null,
                List.of(new Hugetlb.NodePool(0, 10, 4, 0), new Hugetlb.NodePool(1, 6, 6, 0))));
    assertThat(host.hugetlb().pool(1 << 30).demoteSize()).isEqualTo(2 << 20);
    assertThat(host.hugetlb().hvoBytes()).isEqualTo((16 * 7 + 4095) * 4096L);
    assertThat(host.hugetlb().mounts())
        .containsExactly(new Hugetlb.Mount("/mnt/huge pages", "rw,pagesize=2M"));
  }

  @Test
  void aHiddenSysLeavesItsFactsUnknownAndTheRestKnown() {
    Host host = tree.without("/sys").read();

    assertThat(host.unknown()).containsOnlyKeys("thp", "hugetlb", "nodes", "mglru");
    assertThat(host.target().unknown()).containsKeys("memoryCgroup", "hugetlbCgroup", "cpuNodes");
    assertThat(host.vm().maxMapCount()).isEqualTo(65530);
    assertThat(JsonWriter.compact(host)).contains("\"thp\":null", "\"defragMode\":null");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        THP + "/enabled",
        THP + "/defrag",
        THP + "/khugepaged/pages_to_scan",
        RecordedHost.POOL + "/free_hugepages",
        "/proc/buddyinfo",
        "/proc/sys/vm/swappiness",
        "/sys/devices/system/node/online",
        GROUP + "/memory.max"
      })
  void aFileWithOtherTextIsNamedAsTheReason(String file) {
    assertThat(JsonWriter.compact(tree.with(file, "what?").read())).contains("\"" + file + " ");
  }

  @Test
  void listsTheLimitsOfAV2GroupAndItsAncestors() {
    Placement target =
        tree.with("/sys/fs/cgroup/pods/memory.max", 900)
            .with("/sys/fs/cgroup/pods/memory.current", 800)
            .with(GROUP + "/memory.high", 500)
            .with(GROUP + "/memory.current", 400)
            .with(GROUP + "/hugetlb.1GB.max", "9223372036854771712")
            .with(GROUP + "/hugetlb.2MB.max", 30)
            .with(GROUP + "/hugetlb.2MB.current", 20)
            .with(GROUP + "/hugetlb.2MB.rsvd.current", 50)
            .read()
            .target();

    assertThat(target.memoryCgroup().limits())
        .containsExactly(
            new Placement.Limit(GROUP + "/memory.high", 500, 400, null, null, null),
            new Placement.Limit("/sys/fs/cgroup/pods/memory.max", 900, 800, null, null, null));
    assertThat(target.hugetlbCgroup().limits())
        .containsExactly(
            new Placement.Limit(GROUP + "/hugetlb.2MB.max", 30, 20, null, 2L << 20, 50L));
  }

  @Test
  void findsAV1GroupWhoseMountShowsOnlyTheContainer() {
    Placement target =
        tree.with("/proc/42/cgroup", "5:hugetlb:/docker/ab\n4:cpu,memory:/docker/ab\n0::/")
            .with(
                "/proc/self/mountinfo",
                """
                30 1 0:30 /docker/a /wrong rw - cgroup cgroup rw,cpu,memory
                31 1 0:30 /docker/ab /cg/memory rw - cgroup cgroup rw,cpu,memory
                32 1 0:31 /docker/ab /cg/hugetlb rw - cgroup cgroup rw,hugetlb\
                """)
            .with("/cg/memory/memory.limit_in_bytes", 700)
            .with("/cg/memory/memory.usage_in_bytes", 600)
            .with("/cg/hugetlb/hugetlb.2MB.limit_in_bytes", 0)
            .with("/cg/hugetlb/hugetlb.2MB.usage_in_bytes", 0)
            .read()
            .target();

    assertThat(target.memoryCgroup())
        .isEqualTo(
            new Placement.Cgroup(
                1,
                "/docker/ab",
                null,
                List.of(
                    new Placement.Limit(
                        "/cg/memory/memory.limit_in_bytes", 700, 600, null, null, null))));
    assertThat(target.hugetlbCgroup().limits())
        .extracting(Placement.Limit::limitBytes)
        .containsExactly(0L);
  }

  @Test
  void neverLeavesTheCgroupMount() {
    Placement target =
        tree.with("/proc/42/cgroup", "0::/../other")
            .with("/sys/fs/other/memory.max", 1)
            .read()
            .target();

    assertThat(target.memoryCgroup()).isNull();
    assertThat(target.unknown().get("memoryCgroup")).contains("outside this cgroup namespace");
  }

  @Test
  void readsNumaMapsOnlyWhereItIsCheapAndThereAreSeveralNodes() {
    assertThat(tree.read(true).target().heapNodeBytes())
        .isEqualTo(Map.of("0", 150 * 4096L, "1", 50 * 4096L));
    assertThat(tree.read(false).target().unknown().get("nodeBytes"))
        .contains("hold the process up");
    assertThat(tree.with("/sys/devices/system/node/online", 0).read(true).target().nodeBytes())
        .isNull();
  }

  @Test
  void readsTheGenerationsOfTheTargetsCgroupAlone() {
    Host host =
        tree.with("/sys/kernel/mm/lru_gen/enabled", "0x0007")
            .with(
                "/sys/kernel/debug/lru_gen",
                """
                memcg     2 /pods
                 node     0
                          0       9000          1           1
                memcg     3 /pods/app
                 node     1
                          4       5000          0x          7
                          5       1000         20           0
                memcg     4 /pods/app2
                 node     0
                          0       9000          1           1\
                """)
            .read();

    assertThat(host.target().generations())
        .containsExactly(
            new Placement.Generation(1, 4, 5000, 0, 7 * 4096),
            new Placement.Generation(1, 5, 1000, 20 * 4096, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "GLIBC_TUNABLES=a=1:glibc.malloc.hugetlb=2, 2",
    "GLIBC_TUNABLES=a=1, 0",
    "GLIBC_TUNABLES=glibc.a=1|glibc.malloc.hugetlb=1, 1",
    "OLD=GLIBC_TUNABLES=glibc.malloc.hugetlb=1, 0",
    "GLIBC_TUNABLES=glibc.malloc.hugetlb=, 0"
  })
  void takesOnlyTheTunableFromTheEnvironment(String entry, long value) {
    Host host =
        tree.with(
                "/proc/42/environ",
                "A=glibc.malloc.hugetlb=7\0" + entry.replace('|', '\0') + "\0TOKEN=secret\0")
            .read();

    assertThat(host.target().mallocHugetlb()).isEqualTo(value);
    assertThat(JsonWriter.compact(host)).doesNotContain("secret");
  }
}
