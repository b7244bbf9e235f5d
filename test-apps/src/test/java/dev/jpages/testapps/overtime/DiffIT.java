package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code diff} across a restart. */
class DiffIT {
  /** On JDK 25 the THP flag also rounds the code cache's size up. */
  @ParameterizedTest
  @ValueSource(ints = {8, 25})
  void onlyWhatTheUserChangedIsNotDerived(int jdk) throws IOException {
    Needs.outsideAccess();
    Needs.thpMode("madvise", "always");
    Path flags =
        Files.writeString(Stage.directory().resolve("flags"), "+UseTransparentHugePages\n");
    String before = savedReport(jdk, "-Xmx256m");
    String after = savedReport(jdk, "-Xmx4g", "-XX:Flags=" + flags);

    JsonNode difference = Jpages.run("diff", before, after, "--format", "json").json();
    assertThat(difference.path("jvm"))
        .filteredOn(setting -> !setting.path("derived").asBoolean())
        .extracting(setting -> setting.path("name").asText())
        .containsExactly("flags.MaxHeapSize", "flags.UseTransparentHugePages");
    assertThat(difference.path("jvm").findValuesAsText("name")).contains("flags.UseLargePages");
    assertThat(difference.path("host")).isEmpty();
  }

  private static String savedReport(int jdk, String... flags) {
    String file = Stage.directory().resolve("report.json").toString();
    try (Target target = Target.start(List.of(), Jdk.of(jdk), List.of(flags), Idle.class, "1")) {
      Jpages.run("report", target.id(), "--no-agent", "--out", file).succeeded();
    }
    return file;
  }
}
