package dev.jpages.testapps.guest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The guest is the machine that the other guest tests take it for. */
@Tag("guest")
class GuestRigIT {
  @Test
  void givesAnOrdinaryUserTwoNodesSwapAndSudo() {
    try (Guest guest = Guest.boot(Kernel.V6_1, "hugepagesz=1G hugepages=1")) {
      assertThat(guest.run(User.USER, "id -u; echo no >&2; exit 7"))
          .extracting(Output::exitCode, Output::stdout, Output::stderr)
          .containsExactly(7, "1000\n", "no\n");
      assertThat(guest.root("uname -r")).startsWith("6.1.");
      assertThat(guest.root("cat /sys/devices/system/node/online")).isEqualTo("0-1");
      assertThat(guest.root("cat /sys/kernel/mm/hugepages/hugepages-1048576kB/nr_hugepages"))
          .isEqualTo("1");
      assertThat(guest.run(User.USER, "sudo zram-swap; cat /proc/swaps").text()).contains("zram0");
      try (GuestProcess builder =
          guest.startJvm(User.USER, "dev.jpages.testapps.mappings.MappingBuilder")) {
        builder.send("reserve 0 4096 0");
        String start = Long.toHexString(Long.parseLong(builder.awaitLine("=")));
        assertThat(guest.root("cat /proc/" + builder.pid() + "/maps")).contains(start);
      }
    }
  }
}
