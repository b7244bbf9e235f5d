package dev.jpages.testapps.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.targets.Idle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On Linux 6.1, which has no PAGEMAP_SCAN, root and an ordinary user both get the heap right. */
@Tag("guest")
class OldKernelIT {
  private static Guest guest;

  @BeforeAll
  static void boot() {
    guest = Guest.boot(Kernel.V6_1, "transparent_hugepage=madvise");
  }

  @AfterAll
  static void stop() {
    if (guest != null) {
      guest.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+UseG1GC -XX:+UseTransparentHugePages, --agent,    64",
    "-XX:+UseSerialGC,                          --no-agent, 0",
  })
  void findsThePreTouchedHeap(String flags, String way, long hugeMib) {
    try (GuestProcess jvm =
        guest.startJvm(
            User.USER,
            flags
                + " -Xms64m -Xmx64m -XX:+AlwaysPreTouch -Xlog:gc+heap+coops=debug "
                + Idle.class.getName()
                + " 4")) {
      jvm.awaitLine("ready");
      long start =
          Long.decode(jvm.output().replaceAll("(?s).*Heap address: (0x\\p{XDigit}+).*", "$1"));
      // Not smaps, which on this kernel loses the huge pages that NUMA balancing has marked.
      long hugeInGuest =
          Long.parseLong(guest.root("awk '/AnonHugePages/ {print $2}' /proc/meminfo")) >> 10;
      assertThat(hugeInGuest).isBetween(hugeMib, 2 * hugeMib);
      for (User user : User.values()) {
        JsonReport report =
            JsonReport.of(
                guest
                    .run(
                        user, "jpages report --timeout 200s --format json " + way + " " + jvm.pid())
                    .text());
        assertThat(Long.decode(report.heap().at("/ranges/0/start").asText())).isEqualTo(start);
        assertThat(report.heap("residentBytes")).isEqualTo(64 << 20);
        assertThat(report.heap("hugeBytes")).isEqualTo(hugeMib << 20);
        assertThat(report.text("/source/evidence/0"))
            .isEqualTo(user == User.ROOT ? "kpageflags" : "smaps");
      }
      assertThat(jvm.ask("intact")).isEqualTo("pong true");
    }
  }
}
