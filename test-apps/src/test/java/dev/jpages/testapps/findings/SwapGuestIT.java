package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import org.junit.jupiter.api.Tag;

/** The fix of {@code swapped} under cgroup v1, whose limits must be raised in their order. */
@Tag("guest")
class SwapGuestIT {
  private static final String GROUP = "/mnt/tight/memory.";

  @FixTest(finding = "swapped", alternatives = "swap-in")
  void aGroupWithALimitOnMemoryAndSwapTogether(Cure cure) {
    try (Guest guest = Guest.boot(Kernel.V6_1, "transparent_hugepage=madvise")) {
      guest.root(
          """
          echo -memory >/sys/fs/cgroup/cgroup.subtree_control
          mkdir -p /mnt; mount -t cgroup -o memory none /mnt; mkdir /mnt/tight
          echo 100 >/mnt/tight/memory.swappiness; zram-swap
          """);
      GuestMachine machine = new GuestMachine(guest);
      String wrapper = "sh -c 'echo $$ >/mnt/tight/cgroup.procs; exec \"$@\"' -";
      try (Patient jvm = new Patient(machine, wrapper, "-Xms96m -Xmx96m -Dlive=64")) {
        guest.root(
            """
            used=$(cat %1$susage_in_bytes); echo 48M >%1$slimit_in_bytes
            echo $((used + 8388608)) >%1$smemsw.limit_in_bytes
            """
                .formatted(GROUP));
        String commands = cure.linesIn(jvm.finding("swapped")).get(0);

        // Where the first step is refused, swapoff must not run.
        guest.root("mount -o remount,bind,ro /mnt");
        assertThat(guest.run(User.USER, commands).exitCode()).isNotZero();
        guest.root("mount -o remount,bind,rw /mnt");
        assertThat(guest.root("cat " + GROUP + "oom_control")).contains("oom_kill 0");

        long pid = jvm.pid();
        jvm.cure(cure);

        assertThat(jvm.pid()).isEqualTo(pid);
        assertThat(jvm.ask("check")).isEqualTo("intact");
        assertThat(guest.root("cat " + GROUP + "swappiness")).isEqualTo("1");
        assertThat(guest.root("cat /proc/swaps")).contains("/dev/zram0");
      }
    }
  }
}
