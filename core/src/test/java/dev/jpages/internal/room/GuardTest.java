package dev.jpages.internal.room;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.RecordedTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

/** The limits that cannot be set on a test machine, and files that cannot be understood. */
@SuppressWarnings("StringConcatToTextBlock")
class GuardTest {
  private static final Demand ATTACH = new Demand(Visit.ATTACH, 200, 0, 1L << 20);
  private static final String POD = "/sys/fs/cgroup/pod/";
  private static final String STATUS =
      "Uid:\t1000\t1000\t1000\t1000\n"
          + "FDSize:\t64\n"
          + "VmSize:\t 1000000 kB\n"
          + "VmData:\t 100000 kB\n"
          + "Threads:\t20\n";
  private static final Map<String, String> ROOMY =
      Map.ofEntries(
          Map.entry("/proc/7/status", STATUS + "VmLck:\t0 kB\nHugetlbPages:\t0 kB\n"),
          Map.entry(
              "/proc/7/limits",
              """
              Limit                     Soft Limit           Hard Limit           Units
              Max cpu time              unlimited            unlimited            seconds
              Max data size             unlimited            unlimited            bytes
              Max processes             4096                 4096                 processes
              Max open files            1024                 4096                 files
              Max locked memory         1100000000           1100000000           bytes
              Max address space         unlimited            unlimited            bytes
              """),
          Map.entry("/proc/7/cgroup", "0::/pod/app\n"),
          Map.entry("/proc/self/mountinfo", "30 1 0:26 / /sys/fs/cgroup rw - cgroup2 none rw\n"),
          Map.entry(
              "/proc/meminfo",
              "MemTotal: 8000000 kB\n"
                  + "MemAvailable: 4000000 kB\n"
                  + "CommitLimit: 4000000 kB\n"
                  + "Committed_AS: 3990000 kB\n"),
          Map.entry("/proc/loadavg", "0.1 0.1 0.1 1/400 9000\n"),
          Map.entry("/proc/sys/fs/file-nr", "1000\t0\t100000\n"),
          Map.entry("/proc/sys/kernel/threads-max", "60000\n"),
          Map.entry("/proc/sys/kernel/pid_max", "32768\n"),
          Map.entry("/proc/sys/vm/max_map_count", "65530\n"),
          Map.entry("/proc/sys/vm/overcommit_memory", "0\n"),
          Map.entry("/proc/sys/vm/admin_reserve_kbytes", "8192\n"),
          Map.entry("/proc/sys/vm/user_reserve_kbytes", "131072\n"),
          Map.entry(POD + "app/memory.max", "max\n"),
          Map.entry(POD + "memory.max", (1L << 30) + "\n"),
          Map.entry(POD + "memory.current", (512L << 20) + "\n"));

  /** Why an attach is refused where these files differ from a roomy host's; null if it is not. */
  private static String refusal(String... filesAndTexts) throws IOException {
    try (RecordedTree tree = new RecordedTree()) {
      for (Map.Entry<String, String> file : ROOMY.entrySet()) {
        tree.text(file.getKey(), file.getValue());
      }
      for (int i = 0; i < filesAndTexts.length; i += 2) {
        tree.text(filesAndTexts[i], filesAndTexts[i + 1]);
      }
      Guard.requireOfKernel(ATTACH, LinuxProcess.of(tree.root, 7));
      return null;
    } catch (NoRoom e) {
      return e.getMessage();
    }
  }

  @Test
  void aRoomyHostHasRoom() throws IOException {
    assertThat(refusal()).isNull();
  }

  @Test
  void theHostsOwnLimitsCount() throws IOException {
    assertThat(refusal("/proc/sys/vm/overcommit_memory", "2")).contains("the host's CommitLimit");
    assertThat(refusal("/proc/sys/fs/file-nr", "990 0 1000"))
        .startsWith("10 files are free under fs.file-max");
    assertThat(refusal("/proc/sys/kernel/pid_max", "500")).contains("kernel.pid_max");
    assertThat(refusal("/proc/meminfo", "MemTotal: 8000000 kB\nMemAvailable: 9000 kB\n"))
        .contains("of memory is free on the host");
  }

  @Test
  void aLockedJvmNeedsRoomUnderItsLimitOnLocks() throws IOException {
    assertThat(refusal("/proc/7/status", STATUS + "VmLck:\t990000 kB\nHugetlbPages:\t0 kB\n"))
        .contains("ulimit -l");
  }

  @Test
  void aJvmThatHasMappedMoreHugetlbPagesThanItsLimitIsSpared() throws IOException {
    assertThat(
            refusal(
                "/proc/7/status",
                STATUS + "VmLck:\t0 kB\nHugetlbPages:\t65536 kB\n",
                POD + "hugetlb.2MB.max",
                "67108864",
                POD + "hugetlb.2MB.current",
                "67108864",
                POD + "hugetlb.2MB.rsvd.current",
                "268435456"))
        .contains("is free under " + POD + "hugetlb.2MB.max");
  }

  @Test
  void threadsThatCannotBeSeenCountAgainstTheUser() throws IOException {
    assertThat(refusal("/proc/loadavg", "0.1 0.1 0.1 1/4090 9000"))
        .startsWith("6 threads are free under ulimit -u");
    assertThat(
            refusal(
                "/proc/loadavg",
                "0.1 0.1 0.1 1/4090 9000",
                "/proc/1/status",
                "Uid:\t0\nThreads:\t4000\n"))
        .isNull();
  }

  @Test
  void onlyCleanPageCacheCountsAsFree() throws IOException {
    String full = Long.toString(1L << 30);
    String cache = "inactive_file 200000000\nactive_file 0\nfile_mapped 0\n";
    assertThat(refusal(POD + "memory.current", full, POD + "memory.stat", cache)).isNull();
    assertThat(
            refusal(
                POD + "memory.current",
                full,
                POD + "memory.stat",
                cache + "file_dirty 190000000\n"))
        .contains(POD + "memory.max");
  }

  @Test
  void aCgroupThatNoMountShowsIsUnknown() throws IOException {
    assertThat(refusal("/proc/7/cgroup", "0::/../other\n"))
        .startsWith("cannot tell the room for memory: ")
        .contains("outside this cgroup namespace");
  }

  @Property(tries = 60, seed = "11")
  void memoryIsEnoughFromTheDemandUpwards(
      @ForAll @LongRange(min = -1 << 20, max = 64 << 20) long free) throws IOException {
    String refusal = refusal(POD + "memory.current", Long.toString((1L << 30) - free));
    assertThat(refusal == null).isEqualTo(free >= ATTACH.memoryBytes());
  }

  @Property(tries = 200, seed = "11")
  void aFileThatIsCutOffOrGarbledIsNeverAnError(@ForAll Random random) throws IOException {
    List<String> files = new ArrayList<>(new TreeSet<>(ROOMY.keySet()));
    String file = files.get(random.nextInt(files.size()));
    String text = ROOMY.get(file);
    String cut = text.substring(0, random.nextInt(text.length()));
    String refusal = refusal(file, cut + (random.nextBoolean() ? "" : " ?/"));
    assertThat(String.valueOf(refusal)).doesNotContain("Exception");
  }

  @Test
  void aLimitThatCannotBeReadIsNoRoom() throws IOException {
    for (String file :
        List.of(
            "/proc/7/limits",
            "/proc/7/status",
            "/proc/meminfo",
            "/proc/loadavg",
            POD + "memory.current")) {
      assertThat(refusal(file, "")).as(file).startsWith("cannot tell the room for ");
    }
  }
}
