package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.targets.Idle;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The default report on heaps that need swap or mid-size folios. */
@Tag("guest")
class GuestHeapIT {
  private static final long HEAP = 64 << 20;
  private static final String IDLE =
      " -XX:+UseSerialGC -Xms64m -Xmx64m -XX:+AlwaysPreTouch " + Idle.class.getName() + " 4";

  @Test
  void aHeapOnATmpfsInSwapIsAsSmapsSaysAndStaysThere() {
    try (Guest guest = Guest.shared(Kernel.V6_12)) {
      guest.root("zram-swap; mkdir -p /tmp/heap /sys/fs/cgroup/jvm; mount -t tmpfs none /tmp/heap");
      GuestProcess jvm =
          guest.start(
              User.ROOT,
              "sh -c 'echo 0 >/sys/fs/cgroup/jvm/cgroup.procs; exec java -Xint -cp "
                  + Guest.CLASS_PATH
                  + " -XX:AllocateHeapAt=/tmp/heap"
                  + IDLE
                  + "'");
      jvm.awaitLine("ready");
      // The kernel fails the write if it could not reclaim it all.
      guest.root("kill -STOP " + jvm.pid() + "; echo 1G >/sys/fs/cgroup/jvm/memory.reclaim || :");
      List<Proc.Vma> before = smaps(guest, jvm);
      long heapInSwap = ofTheHeap(before, "Swap");
      assertThat(heapInSwap).isGreaterThan(HEAP / 2);

      JsonReport report = report(guest, jvm);
      assertThat(report.heap("swappedBytes")).isEqualTo(heapInSwap);
      assertThat(report.heap("residentBytes")).isEqualTo(ofTheHeap(before, "Rss"));
      assertThat(ofTheHeap(smaps(guest, jvm), "Swap")).isEqualTo(heapInSwap);
    }
  }

  @Test
  void midSizeFoliosAreNamedAndAreNotHuge() {
    String folios = "/sys/kernel/mm/transparent_hugepage/hugepages-64kB";
    try (Guest guest = Guest.shared(Kernel.V6_12)) {
      guest.root("echo never >" + folios + "/../enabled; echo always >" + folios + "/enabled");
      GuestProcess jvm = guest.startJvm(User.ROOT, IDLE);
      jvm.awaitLine("ready");
      JsonReport report = report(guest, jvm);
      long onTheHost = Long.parseLong(guest.root("cat " + folios + "/stats/nr_anon")) << 16;
      assertThat(report.heap("midSizeBytes")).isBetween(HEAP * 9 / 10, Math.min(HEAP, onTheHost));
      assertThat(report.heap("hugeBytes")).isZero();
    }
  }

  private static JsonReport report(Guest guest, GuestProcess jvm) {
    return JsonReport.of(
        guest.root("jpages report --no-agent --timeout 200s --format json " + jvm.pid()));
  }

  private static List<Proc.Vma> smaps(Guest guest, GuestProcess jvm) {
    return Proc.parseSmaps(
        guest.root("grep -E '^([0-9a-f]+-|Rss|Swap:)' /proc/" + jvm.pid() + "/smaps"));
  }

  private static long ofTheHeap(List<Proc.Vma> smaps, String field) {
    return smaps.stream()
        .filter(vma -> vma.header().contains("/tmp/heap/"))
        .mapToLong(vma -> vma.get(field))
        .sum();
  }
}
