package dev.jpages.testapps.guest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Cases that share a guest must not see each other's changes. */
@Tag("guest")
class SharedGuestIT {
  private static final String STATE =
      """
      cd /sys/kernel/mm
      cat transparent_hugepage/*enabled transparent_hugepage/khugepaged/pages_to_scan ksm/run
      cat hugepages/*/nr_hugepages /proc/swaps /proc/mounts
      find /sys/fs/cgroup /tmp -type d
      pidof sleep || true
      """;

  @Test
  void resetUndoesWhatACaseDid() {
    try (Guest guest = Guest.shared(Kernel.V6_1)) {
      String atBoot = guest.root(STATE);
      guest.root(
          """
          cd /sys/kernel/mm
          echo never >transparent_hugepage/enabled
          echo advise >transparent_hugepage/shmem_enabled
          echo 77 >transparent_hugepage/khugepaged/pages_to_scan
          echo 1 >ksm/run
          echo 8 >/proc/sys/vm/nr_hugepages
          zram-swap
          mkdir -p /sys/fs/cgroup/outer/inner /tmp/mounted
          mount -t tmpfs none /tmp/mounted
          """);
      long pid = guest.start(User.USER, "sleep 600").pid();
      guest.root("echo " + pid + " >/sys/fs/cgroup/outer/inner/cgroup.procs");
      assertThat(guest.root(STATE)).isNotEqualTo(atBoot);

      guest.reset();

      assertThat(guest.root(STATE)).isEqualTo(atBoot);
    }
  }
}
