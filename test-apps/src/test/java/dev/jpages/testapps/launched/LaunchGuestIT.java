package dev.jpages.testapps.launched;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.Output;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code trial} and {@code check --} on hosts that are set up otherwise, on Linux 6.1. */
@Tag("guest")
class LaunchGuestIT {
  private static final String PROGRAM =
      "java -Xint -XX:+UseSerialGC -Xms32m -Xmx32m -XX:+AlwaysPreTouch -cp %s %s 0 0"
          .formatted(Guest.CLASS_PATH, PageWalk.class.getName());
  private static final String TRIAL = "jpages trial --runs 2 --format json ";
  private static final String WITH_HUGETLB = TRIAL + "--arm pool=-XX:+UseLargePages -- " + PROGRAM;
  private static final String CHECK = "jpages check --min-resident 30m --timeout 2m -- ";
  private static final String YAMA = "/proc/sys/kernel/yama/ptrace_scope";

  @Test
  void inModeAlwaysTheSmallArmIsSmall() {
    try (Guest guest = Guest.shared(Kernel.V6_1)) {
      guest.root("echo always >/sys/kernel/mm/transparent_hugepage/enabled");
      JsonNode arms = guest.run(User.USER, TRIAL + "-- " + PROGRAM).json().get("arms");
      assertThat(arms.at("/0/hugeShare").asDouble(-1)).isZero();
      assertThat(arms.at("/1/hugeShare").asDouble()).isGreaterThan(0.8);
    }
  }

  @Test
  @Tag("slow")
  void aHugetlbArmNeedsItsPool() {
    try (Guest guest = Guest.shared(Kernel.V6_1)) {
      Output refused = guest.run(User.ROOT, WITH_HUGETLB);
      assertThat(refused.exitCode()).isEqualTo(3);
      assertThat(Json.parse(refused.stdout()).get("findings").findValuesAsText("id"))
          .containsExactly("hugetlb-pool-short");
      guest.root("echo 160 >/proc/sys/vm/nr_hugepages");
      JsonNode trial = guest.run(User.ROOT, WITH_HUGETLB).json();
      assertThat(trial.at("/arms/2/hugeShare").asDouble()).isEqualTo(1);
    }
  }

  @Test
  @Tag("slow")
  void underYamaAParentReadsItsJvms() {
    try (Guest guest = Guest.shared(Kernel.V6_1)) {
      guest.root("echo 1 >" + YAMA);
      assertThat(guest.run(User.USER, CHECK + "sh -c '" + PROGRAM + "; true'").text())
          .contains("last sampled from outside");
    }
  }
}
