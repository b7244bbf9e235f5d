package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Arm64Machine;
import dev.jpages.testapps.guest.Guest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** The fixes where a page has 16 KiB, and a huge page 32 MiB. {@code test-apps/arm64} runs it. */
@Tag("slow")
class Arm64FixesIT {
  private static final String TOO_LARGE = "huge-page-too-large";
  private static final String SMALL_HEAP = "-Xms48m -Xmx48m -XX:ReservedCodeCacheSize=8m -Dlive=24";

  private static Guest guest;

  @BeforeAll
  static void boot() {
    guest = Guest.boot(Arm64Machine.PAGES_OF_16K);
  }

  @AfterAll
  static void stop() {
    if (guest != null) {
      guest.close();
    }
  }

  @BeforeEach
  void reset() {
    guest.reset();
    guest.root("echo madvise > " + GuestMachine.THP + "/enabled");
  }

  @FixTest(finding = TOO_LARGE, alternatives = "mid-size")
  void aSmallHeapGetsContiguousFolios(Cure cure) {
    try (Patient jvm = new GuestMachine(guest).patient(SMALL_HEAP)) {
      jvm.apply(cure);

      assertThat(jvm.area("heap").get("midSizeBytes").asLong())
          .isGreaterThan(jvm.area("heap").get("residentBytes").asLong() * 8 / 10);
      assertThat(jvm.alternatives(TOO_LARGE)).isEmpty();
      jvm.assertHealthy();
    }
  }

  @FixTest(finding = TOO_LARGE, alternatives = "grow-pool")
  void aSmallHeapGetsAPoolOfSmallerHugePages(Cure cure) {
    try (Patient jvm = new GuestMachine(guest).patient(SMALL_HEAP)) {
      jvm.cureHeap(cure);
    }
  }

  @FixTest(finding = "not-requested", alternatives = "thp-flag")
  void aLargeHeapGetsTheFlag(Cure cure) {
    try (Patient jvm = new GuestMachine(guest).patient("-Xms512m -Xmx512m -Dlive=128")) {
      jvm.cure(cure);

      // JDK 17 maps its CDS archive into the heap's last block, which G1 fills first.
      assertThat(guest.root("grep classes.jsa /proc/" + jvm.pid() + "/maps"))
          .containsPattern("(?m)^ff\\p{XDigit}{6}-");
      JsonNode heap = jvm.area("heap");
      assertThat(heap.get("hugeBytes").asLong()).isGreaterThanOrEqualTo(96L << 20);
      assertThat(heap.get("residentBytes").asLong() - heap.get("hugeBytes").asLong())
          .isLessThanOrEqualTo(Arm64Machine.PAGES_OF_16K.pmdSize);
      assertThat(jvm.finding("cause-unknown").get("cause").asText()).contains("CDS archive");
      jvm.assertHealthy();
    }
  }
}
