package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Users;
import java.util.List;
import org.junit.jupiter.api.Test;

class HostIT {
  @Test
  void showsThisMachinesSettingsToAnOrdinaryUser() {
    Needs.thpMode("always", "madvise");
    JsonNode host = Jpages.run(Users.ordinary(), "host", "--format", "json").json();

    assertThat(host.at("/thp/enabled").asText()).isEqualTo(Needs.mode("enabled"));
    assertThat(host.at("/thp/shmemEnabled").asText()).isEqualTo(Needs.mode("shmem_enabled"));
    assertThat(host.at("/vm/maxMapCount").asText())
        .isEqualTo(Run.of("cat", "/proc/sys/vm/max_map_count").out().strip());
    assertThat(host.get("pageSize").asText())
        .isEqualTo(Run.of("getconf", "PAGESIZE").out().strip());
    assertThat(host.get("findings").isArray()).isTrue();
    assertThat(Jpages.run("host").succeeded().out())
        .contains("defrag=" + Needs.mode("defrag"), "FREE BLOCKS");
  }

  @Test
  void printsTheRestWhereSysIsHidden() {
    Needs.admin();
    List<String> hidden =
        List.of("unshare", "-m", "sh", "-c", "mount -t tmpfs none /sys && exec \"$@\"", "-");

    assertThat(Jpages.run(hidden, "host").succeeded().out())
        .startsWith("THP mode unknown")
        .contains("swappiness=");
    JsonNode host = Jpages.run(hidden, "host", "--format", "json").json();
    assertThat(host.get("thp").isNull()).isTrue();
    assertThat(host.at("/unknown/thp").asText()).contains("/sys/kernel/mm/transparent_hugepage");
  }

  @Test
  void refusesAFormatThatItDoesNotHave() {
    assertThat(Jpages.run("host", "--format", "html").refusal(2)).contains("table, json");
  }
}
